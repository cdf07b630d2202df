package hunt

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/suitefile"
	"github.com/needlebench/needlebench/report"
)

const (
	suiteFile, textFile, patternsFile = "worst.toml", "worst.txt", "patterns.hex"
	ordinaryFile                      = "ordinary.txt"
	worstCase                         = "worst"
	// replayedCall is the longest that a call should take in the replay, which makes dozens.
	replayedCall = 25 * time.Millisecond
)

// growthCase sweeps three of a proof's sizes.
func growthCase(worst suitefile.Case, p proof) suitefile.Case {
	const sizes = 3
	rungs := p.rungs
	if p.top().Ns > float64(replayedCall) {
		rungs = rungs[:len(rungs)-1]
	}
	top := rungs[len(rungs)-1]
	c := worst
	c.Name, c.About = "growth", "the same, at other sizes"
	c.N = top.n
	if c.Pattern != "" {
		c.M, c.K = top.m, top.k
	}
	var swept []int
	for _, r := range rungs[len(rungs)-sizes:] {
		swept = append(swept, r.size)
	}
	*map[axis]*suitefile.OneOrMany{axisN: &c.N, axisM: &c.M, axisK: &c.K}[p.along] = swept
	return c
}

func (s *summary) path(file string) string {
	return filepath.Join(filepath.Dir(s.Results.Name()), file)
}

// save writes the suite that replays the findings, with all of its files or none.
func (s *summary) save() error {
	suite, files := suitefile.File{Format: suitefile.Format, Seed: &s.Seed}, map[string][]byte{}
	for _, f := range s.findings {
		if f.hasFailed() {
			f.cases = f.cases[:1]
		}
		suite.Cases = append(suite.Cases, f.cases...)
		maps.Copy(files, f.files)
	}
	encoded, _ := toml.Marshal(suite) // plain data cannot fail
	const heading = "# The worst input that a hunt found for %q. Replay it with: needlebench run --suite %s\n%s"
	files[suiteFile] = fmt.Appendf(nil, heading, s.Contestant.Name, suiteFile, encoded)

	for name, content := range files {
		if err := os.WriteFile(s.path(name), content, 0o666); err != nil {
			for name := range files {
				os.Remove(s.path(name))
			}
			return fmt.Errorf("cannot save the worst input: %w", err)
		}
	}
	s.isSaved = true
	return nil
}

// replay runs the suite, which gives fresh measurements and the plots. It keeps what it has when ctx ends.
func (s *summary) replay(ctx context.Context) error {
	plan, err := corpus.Suite(s.path(suiteFile), corpus.Selection{})
	if err != nil {
		return err
	}
	var full strings.Builder
	config := bench.Config{
		Plan: plan, Seed: s.Seed, Version: s.Version, SampleTime: time.Millisecond, Count: 3,
		Contestants: []bench.Contestant{s.Contestant}, ShowPrivate: s.ShowPrivate, Private: &full,
	}
	if s.Contestant.Command != nil { // each sample has a process of its own, to start and to warm
		config.Count = 2
	}
	entered := map[string]bool{s.Contestant.Name: true}
	for _, yardstick := range names.Of(s.findings, func(f *finding) string { return f.yardstick }) {
		if !entered[yardstick] {
			entered[yardstick] = true
			config.Contestants = append(config.Contestants, bench.Contestant{Name: yardstick})
		}
	}
	if err := bench.Run(ctx, config, s.Results); err != nil && ctx.Err() == nil {
		return err
	}
	r, err := report.Read(s.path(""))
	if err != nil && ctx.Err() != nil { // nothing was measured
		return nil
	}
	if err != nil {
		return err
	}
	forTerminal, err := report.Parse(full.String())
	if err != nil {
		return err
	}
	s.cells = forTerminal.Cells()
	return r.Save(s.path(""))
}
