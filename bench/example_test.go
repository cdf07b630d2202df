package bench_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// The program must first have called bench.ServeIfWorker(catalog.All()), as its copies do the measuring.
func Example() {
	plan, err := corpus.Profile("quick", corpus.Selection{Corpora: []string{"periodic"}, N: []int{4096}, M: []int{16}, Ops: []corpus.Op{operation.Count}})
	if err != nil {
		log.Fatal(err)
	}
	var results strings.Builder
	config := bench.Config{Plan: plan, Contestants: []bench.Contestant{{Name: "naive"}}, Count: 1}
	if err := bench.Run(context.Background(), config, &results); err != nil {
		log.Fatal(err)
	}

	for line := range strings.Lines(results.String()) {
		if strings.HasPrefix(line, "Benchmark") {
			fmt.Println(strings.Fields(line)[0])
		}
	}
	// Output: BenchmarkCount/corpus=periodic/n=4096/m=16/k=1/alg=naive
}
