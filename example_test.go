package aotps_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"aotps"
	"aotps/engine"
)

func Example() {
	file := aotps.Load("counter.aotps", []byte(`
		symbol s/1, zero : 1
		var n : 1
		location down, done
		rule down, s(s(n)) -> down, n
		rule down, zero -> done, zero
		check two: down, s(s(zero)) reaches done
		check one: down, s(zero) reaches done
	`), nil)
	for _, name := range file.Checks() {
		result, err := file.Check(context.Background(), name, engine.Options{Timeout: time.Minute})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(name, result.Verdict, result.Holds)
	}
	// Output:
	// two reachable true
	// one unreachable false
}

func ExampleFile_Diagnostics() {
	file := aotps.Load("loop.hrs", []byte("%BEGING\nS -> a Loop.\n%ENDG\n%BEGINA\nq a -> q.\n%ENDA\n"), nil)
	for _, d := range file.Diagnostics() {
		fmt.Println(d)
	}
	// Output:
	// 2:8: error[undeclared]: the nonterminal Loop has no rule
}
