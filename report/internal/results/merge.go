package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// Read returns one Set for each machine in the files or run folders.
func Read(paths ...string) ([]*Set, error) {
	return merge(paths, readText)
}

// Parse is Read for results that are in no file.
func Parse(text string) ([]*Set, error) {
	return merge([]string{"the run"}, func(string) (string, error) { return text, nil })
}

func merge(paths []string, read func(path string) (string, error)) ([]*Set, error) {
	var merged []*Set
	hosts := map[*Set]map[benchfile.Name]origin{}
	seen := map[string]bool{}
	for _, path := range paths {
		text, err := read(path)
		if err != nil {
			return nil, err
		}
		if seen[text] { // a second copy would pass for twice the evidence
			continue
		}
		seen[text] = true
		sets, err := parse(path, text)
		if err != nil {
			return nil, err
		}
		for _, set := range sets {
			at := slices.IndexFunc(merged, func(into *Set) bool { return fits(into, hosts[into], set) })
			if at < 0 {
				at = len(merged)
				merged = append(merged, set)
				hosts[set] = map[benchfile.Name]origin{}
			} else {
				merged[at].absorb(set)
			}
			for _, c := range set.Cells {
				hosts[merged[at]][ByCase(c)] = origin{set.Machine.Host, c.Case.Hash}
			}
		}
	}
	for _, set := range merged {
		set.finish()
		set.noteMissingShards()
	}
	return merged, nil
}

// An origin is where, and on what bytes, a case was measured.
type origin struct{ host, hash string }

// fits lets hosts of one kind contribute different cases, as shards do. One
// case never takes samples from two hosts, two workloads or two code paths.
func fits(into *Set, origins map[benchfile.Name]origin, other *Set) bool {
	if into.MachineName() != other.MachineName() {
		return false
	}
	for _, a := range other.Algorithms {
		if slices.ContainsFunc(into.Algorithms, func(b benchfile.Algorithm) bool { return a.Name == b.Name && a.Variant != b.Variant }) {
			return false
		}
	}
	return !slices.ContainsFunc(other.Cells, func(c *Cell) bool {
		earlier, measured := origins[ByCase(c)]
		return measured && earlier != origin{other.Machine.Host, c.Case.Hash}
	})
}

func (s *Set) absorb(other *Set) {
	if s.Machine.Host != other.Machine.Host {
		s.addNote("the cases come from several hosts of this kind; all matchers of a case met on one host")
	}
	s.Runs, s.Partial = append(s.Runs, other.Runs...), s.Partial || other.Partial
	s.TwinRatios, s.Control = append(s.TwinRatios, other.TwinRatios...), append(s.Control, other.Control...)
	s.searchTwins = append(s.searchTwins, other.searchTwins...)
	s.Unreadable = append(s.Unreadable, other.Unreadable...)
	maps.Copy(s.readingNs, other.readingNs)
	for _, a := range other.Algorithms {
		s.addAlgorithm(a)
	}
	s.Notes, s.Warnings = appendNew(s.Notes, other.Notes...), appendNew(s.Warnings, other.Warnings...)
	for _, c := range other.Cells {
		switch earlier := s.byKey[c.Key]; {
		case earlier == nil:
			s.byKey[c.Key], s.Cells = c, append(s.Cells, c)
		case c.Status == benchfile.Estimated: // anything that was measured says more
		case earlier.Status == benchfile.Estimated, !c.OK() && !earlier.Status.IsFinding(): // a failure in any run holds
			*earlier = *c
		case earlier.OK():
			earlier.Ns, earlier.Control = append(earlier.Ns, c.Ns...), slices.Concat(earlier.Control, c.Control)
			earlier.Block = append(earlier.Block, c.Block...)
			earlier.Stall, earlier.Growth = cmp.Or(earlier.Stall, c.Stall), cmp.Or(earlier.Growth, c.Growth)
			earlier.hotOffsets = nil // a block now has two layouts
		}
	}
}

func (s *Set) noteMissingShards() {
	shards := Filter(s.Runs, func(run benchfile.Run) bool { return run.Shard != "" })
	have := Distinct(shards, func(run benchfile.Run) string { return run.Shard })
	if len(have) > 0 && !strings.HasSuffix(have[0], fmt.Sprint("/", len(have))) {
		s.addNote("only these shards are here: " + strings.Join(have, ", "))
	}
}
