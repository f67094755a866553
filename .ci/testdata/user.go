// A program of another module that uses the library.
package main

import (
	"context"
	"fmt"
	"log"

	"aotps"
	"aotps/engine"
)

func main() {
	file := aotps.Load("step.aotps", []byte("symbol e : 1 location p, q rule p, e -> q, e check step: p, e reaches q"), nil)
	result, err := file.Check(context.Background(), "step", engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict)
}
