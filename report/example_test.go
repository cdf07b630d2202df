package report_test

import (
	"fmt"
	"log"

	"github.com/needlebench/needlebench/report"
)

func Example() {
	r, err := report.Read("testdata/golden")
	if err != nil {
		log.Fatal(err)
	}
	for _, growth := range r.Growths() {
		if growth.Superlinear && growth.Algorithm == "naive" {
			fmt.Println("naive slows down with", growth.Axis, "on", growth.Corpus)
		}
	}
	// Output:
	// naive slows down with m on run-then-b
	// naive slows down with m on hash-collision
}
