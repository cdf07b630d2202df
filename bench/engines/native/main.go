// Native sets adaptive beside the native libraries on jobs that rebar's protocol
// cannot carry: positions, and one line at a time. It takes suite files.
//
//	sh bench/engines/build.sh
//	go run -C bench/engines/native . jobs.toml
//
// A case's about is the group whose mean is printed. Each side's time is its fastest
// pass. Every answer must agree, and for positions that is a sum over all matches.
package main

import (
	"flag"
	"fmt"
	"log"
	"maps"
	"math"
	"regexp"
	"slices"

	"github.com/needlebench/needlebench/corpus"
)

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "run only the cases whose group and name match this `regexp`")
	inGo := flag.Bool("go", false, "take the plain Go automata for rivals, in place of the native libraries")
	flag.Parse()
	wanted, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	rivals := builtRunners()
	if *inGo {
		rivals = goAutomata()
	}

	ratios := map[string][]float64{}
	for _, path := range flag.Args() {
		plan, err := corpus.Suite(path, corpus.Selection{Seed: 1})
		if err != nil {
			log.Fatal(err)
		}
		for _, c := range plan.Cases {
			if !wanted.MatchString(c.About + "/" + c.Name) {
				continue
			}
			more, err := measureCase(c, rivals)
			if err != nil {
				log.Fatalf("%s: %v", c.Name, err)
			}
			ratios[c.About] = append(ratios[c.About], more...)
		}
	}

	for _, group := range slices.Sorted(maps.Keys(ratios)) {
		var logs float64
		for _, ratio := range ratios[group] {
			logs += math.Log(ratio)
		}
		count := len(ratios[group])
		fmt.Printf("%s: mean %.2f, worst %.2f, of %d\n", group, math.Exp(logs/float64(count)), slices.Min(ratios[group]), count)
	}
}

// measureCase prints, and returns, adaptive's speed over the best rival's for each operation.
func measureCase(c corpus.Case, rivals []contestant) (ratios []float64, err error) {
	w, err := c.Load()
	if err != nil {
		return nil, err
	}
	for _, op := range c.Ops {
		ours, best, err := race(job{Workload: w, op: op}, rivals)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", op, err)
		}
		_, m, k := w.Size()
		ratio, size := best.ns/ours.ns, float64(len(w.Text))
		fmt.Printf("%-24s m=%-4d k=%-7d %-15s %7.3f GB/s  %5.2f× %s\n", c.Name, m, k, op, size/ours.ns, ratio, best.name)
		ratios = append(ratios, ratio)
	}
	return ratios, nil
}
