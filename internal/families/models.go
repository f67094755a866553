package families

import (
	"fmt"
	"strings"
)

// Models returns the families of the ordered multi-pushdown, annotated and
// Krivine models. Each file has a check that reaches its target, and one that
// never does although the rules' graph leads there.
func Models() (families []Family) {
	for _, kind := range []struct {
		name string
		text func(depth, size int) string
	}{{"multipushdown", pipeline}, {"annotated", inspection}, {"krivine", numerals}} {
		for depth := 2; depth <= 4; depth++ {
			families = append(families, Family{
				Name: fmt.Sprintf("%s-%d", kind.name, depth), Extension: ".aotps", Holds: true,
				// Sums modulo 1 could not go wrong.
				Generate: func(size int) string { return kind.text(depth, max(size, 2)) },
			})
		}
	}
	return families
}

type writer struct{ strings.Builder }

func (w *writer) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

// pipeline makes up a word with a chosen sum modulo size, where a counts 1 and
// b counts 2, passes it through all the stacks, and adds it up again.
func pipeline(stacks, size int) string {
	var w writer
	w.line("model multipushdown stacks %d", stacks)
	w.line("letter a, b, end")
	w.line("location start, closing, right, wrong")
	for i := range size {
		w.line("letter sum%d", i)
		w.line("location owe%d, seen%d", i, i)
		w.line("rule start -> owe%d, push %d sum%d", i, stacks, i)
		for weight, letter := range []string{"a", "b"} {
			w.line("rule owe%d -> owe%d, push 1 %s", (i+weight+1)%size, i, letter)
			w.line("rule seen%d -> seen%d, pop %d %s", i, (i+weight+1)%size, stacks, letter)
		}
		w.line("rule seen%d -> right, pop %d sum%d", i, stacks, i)
		w.line("rule seen%d -> wrong, pop %d sum%d", i, stacks, (i+1)%size)
	}
	w.line("rule owe0 -> closing, push 1 end")
	w.line("rule closing -> move1, pop 1 end")
	for k := 1; k < stacks; k++ {
		w.line("location move%d, carry%da, carry%db", k, k, k)
		for _, letter := range []string{"a", "b"} {
			w.line("rule move%d -> carry%d%s, pop %d %s", k, k, letter, k, letter)
			w.line("rule carry%d%s -> move%d, push %d %s", k, letter, k, k+1, letter)
		}
		next := fmt.Sprint("move", k+1)
		if k+1 == stacks {
			next = "seen0"
		}
		w.line("rule move%d -> %s, pop %d end", k, next, k)
	}
	start := "start" + strings.Repeat(", [end]", stacks-1) + ", []"
	w.line("check adds_up: %s reaches right", start)
	w.line("check no_error: %s never reaches wrong", start)
	return w.String()
}

// inspection makes up such a word on one stack, copies it at every order, adds
// up each copy, and finds its way back through annotations to go on.
func inspection(order, size int) string {
	var w writer
	w.line("model annotated order %d", order)
	w.line("letter a, b, mark, blank")
	w.line("location start, right, wrong")
	letters := []string{"a", "b"}
	for i := range size {
		w.line("letter sum%d", i)
		w.line("location owe%d", i)
		w.line("rule start, blank -> owe%d, swap sum%d", i, i)
		for weight, letter := range letters {
			from := (i + weight + 1) % size
			for _, top := range []string{"a", "b", fmt.Sprint("sum", from)} {
				w.line("rule owe%d, %s -> owe%d, push 1 %s", from, top, i, letter)
			}
		}
	}
	enter := "owe0"
	for k := order; k >= 2; k-- {
		inner, outer := fmt.Sprint("enter", k-1), fmt.Sprintf("seen%d_0", k+1)
		if k == 2 {
			inner = "seen2_0"
		} else {
			w.line("location %s", inner)
		}
		if k == order {
			outer = "right"
		}
		w.line("location marked%d, copied%d, back%d", k, k, k)
		for _, top := range letters {
			w.line("rule %s, %s -> marked%d, push %d mark", enter, top, k, k)
		}
		w.line("rule marked%d, mark -> copied%d, copy %d", k, k, k)
		w.line("rule copied%d, mark -> %s, pop 1", k, inner)
		for i := range size {
			w.line("location seen%d_%d", k, i)
			for weight, letter := range letters {
				w.line("rule seen%d_%d, %s -> seen%d_%d, pop 1", k, i, letter, k, (i+weight+1)%size)
			}
			w.line("rule seen%d_%d, sum%d -> back%d, pop %d", k, i, i, k, k)
			w.line("rule seen%d_%d, sum%d -> wrong, swap blank", k, i, (i+1)%size)
		}
		w.line("rule back%d, mark -> %s, collapse %d", k, outer, k)
		enter = inner
	}
	w.line("rule right, a -> owe0, swap a")
	w.line("check adds_up: start, blank reaches right")
	w.line("check no_error: start, blank never reaches wrong")
	return w.String()
}

// numerals squares the Church numeral 2 size times and uses it at a level, so
// that every branch of an infinite tree has a huge but even number of b.
func numerals(level, size int) string {
	var w writer
	w.line("model krivine")
	w.line("constant a/2, b/1, e")
	w.line("location even, odd")
	w.line(`term n0 = \f x. f (f x)`)
	for i := 1; i <= size; i++ {
		w.line(`term n%d = \f x. n%d (n%d f) x`, i, i-1, i-1)
	}
	w.line(`term main = Y (\loop x. a (n%d%s b x) (loop (b (b x)))) e`, size, strings.Repeat(" n0", level-2))
	for _, parity := range [][2]string{{"even", "odd"}, {"odd", "even"}} {
		w.line("rule %s, a -> (%s, {})", parity[0], parity[0])
		w.line("rule %s, a -> ({}, %s)", parity[0], parity[0])
		w.line("rule %s, b -> (%s)", parity[0], parity[1])
	}
	w.line("check ends_even: even, main reaches even, e")
	w.line("check never_odd: even, main never reaches odd, e")
	return w.String()
}
