package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

func (b *bench) header(titles ...string) {
	b.row(titles...)
	b.row(slices.Repeat([]string{"---"}, len(titles))...)
}

func (b *bench) row(cells ...string) {
	for _, cell := range cells {
		fmt.Fprintf(b.out, "| %s ", escape(cell))
	}
	fmt.Fprintln(b.out, "|")
}

// escape keeps a file's name from being read as Markdown.
func escape(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\|*_`[]<&~", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

func (c cost) cells() []string {
	return []string{seconds(c.CPU), seconds(c.Wall), c.mebibytes()}
}

func (c cost) mebibytes() string {
	if c.Memory <= 1 { // not measured; a mean takes that as 1
		return "-"
	}
	return fmt.Sprintf("%.0f", float64(c.Memory)/(1<<20))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f", d.Seconds()) }

func atLeast(lowerBound bool, value float64) string {
	if lowerBound {
		return fmt.Sprintf("≥ %.2f", value)
	}
	return fmt.Sprintf("%.2f", value)
}

// ratio stays finite where a coarse clock reports no time at all.
func ratio[T ~int64](a, b T) float64 { return float64(max(a, 1)) / float64(max(b, 1)) }

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v)
	}
	return math.Exp(sum / float64(len(values)))
}

func meanCost(costs []cost) cost {
	mean := func(field func(cost) int64) int64 {
		var values []float64
		for _, c := range costs {
			values = append(values, float64(max(field(c), 1)))
		}
		return int64(math.Round(geometricMean(values)))
	}
	return cost{
		CPU:    time.Duration(mean(func(c cost) int64 { return int64(c.CPU) })),
		Wall:   time.Duration(mean(func(c cost) int64 { return int64(c.Wall) })),
		Memory: mean(func(c cost) int64 { return c.Memory }),
	}
}
