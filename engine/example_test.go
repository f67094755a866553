package engine_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"aotps/engine"
)

// Letters move from one stack to another. The second stack has the higher
// order, so a rule that looks into the first may keep it.
func Example() {
	s := engine.NewSystem()
	root, a, b := s.AddSymbol("root", 2, 1), s.AddSymbol("a", 1, 1), s.AddSymbol("b", 1, 2)
	end1, end2 := s.Apply(s.AddSymbol("end1", 0, 1)), s.Apply(s.AddSymbol("end2", 0, 2))
	x, y := s.AddVariable("x", 1), s.AddVariable("y", 2)
	move, done := s.AddLocation("move"), s.AddLocation("done")

	s.AddRule(engine.Rule{
		From: move, Left: s.Apply(root, s.Apply(a, x), y),
		To: []engine.Location{move}, Right: s.Apply(root, x, s.Apply(b, y)),
	})
	s.AddRule(engine.Rule{
		From: move, Left: s.Apply(root, end1, y),
		To: []engine.Location{done}, Right: y,
	})

	anyStack := s.AddSet("anyStack")
	s.Define(anyStack, s.Union(end1, s.Apply(a, anyStack)))
	question := engine.Question{
		Start:  []engine.Configs{{Location: move, Trees: s.Apply(root, anyStack, end2)}},
		Target: []engine.Configs{{Location: done, Trees: s.Apply(b, s.Apply(b, end2))}},
	}

	ctx, limits := context.Background(), engine.Options{Timeout: time.Minute}
	result, err := engine.Decide(ctx, s, question, limits)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)

	witness, err := result.Witness(ctx, limits)
	if err != nil {
		log.Fatal(err)
	}
	for {
		step, err := witness.Step()
		if err != nil {
			log.Fatal(err)
		}
		if step == nil {
			break
		}
		witness = step.Next[0]
		fmt.Println("rule", step.Rule, "leads to", s.Locations()[witness.Location])
	}
	// Output:
	// reachable
	// rule 0 leads to move
	// rule 0 leads to move
	// rule 1 leads to done
}
