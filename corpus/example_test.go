package corpus_test

import (
	"fmt"
	"log"

	"github.com/needlebench/needlebench/corpus"
)

func Example() {
	family, err := corpus.Lookup("run-then-b")
	if err != nil {
		log.Fatal(err)
	}
	workload, err := family.Generate(corpus.Params{N: 12, M: 4, K: 1, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s in %s\n", workload.Patterns[0], workload.Text)
	// Output: aaab in aaaaaaaaaaab
}
