package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

type summaryMachine struct {
	benchfile.Machine
	Partial    bool                  `json:"partial"`
	Noise      float64               `json:"noise"`
	Verdict    []analysis.Line       `json:"verdict"`
	Notes      []string              `json:"notes,omitempty"`
	Algorithms []benchfile.Algorithm `json:"algorithms"`
	Rankings   []summaryRanking      `json:"rankings"`
}

type summaryRanking struct {
	Question string         `json:"question"`
	Op       string         `json:"op"`
	Baseline string         `json:"baseline"`
	Cases    int            `json:"cases"`
	Reading  float64        `json:"reading_gb_per_s,omitempty"`
	Entries  []summaryEntry `json:"entries"`
}

type summaryEntry struct {
	Algorithm string  `json:"algorithm"`
	Rank      int     `json:"rank"`
	Ratio     float64 `json:"ratio,omitempty"`
	Low       float64 `json:"ratio_low,omitempty"`
	High      float64 `json:"ratio_high,omitempty"`
	Lacks     string  `json:"lacks,omitempty"`
	// Estimated says that the baseline's part of the ratio was.
	Estimated bool `json:"ratio_estimated,omitempty"`
}

func (p part) summaryRankings() []summaryRanking {
	all := []summaryRanking{}
	for _, r := range p.Rankings {
		ranking := summaryRanking{Question: r.Title, Op: r.Op, Baseline: r.Baseline, Cases: r.Cases, Reading: round(r.Reading), Entries: []summaryEntry{}}
		for _, e := range r.Entries {
			entry := summaryEntry{Algorithm: e.Algorithm, Rank: e.Rank, Ratio: round(e.Ratio.Value), Lacks: e.Why, Estimated: e.RatioEstimated}
			if e.Ratio.Lo > 0 && finite(e.Ratio.Hi) != nil {
				entry.Low, entry.High = round(e.Ratio.Lo), round(e.Ratio.Hi)
			}
			ranking.Entries = append(ranking.Entries, entry)
		}
		all = append(all, ranking)
	}
	return all
}

// A Cell is one operation of one algorithm on one workload, as summary.json holds
// it. docs/formats.md describes the fields. A nil one does not apply.
type Cell struct {
	Op             string           `json:"op"`
	Corpus         string           `json:"corpus"`
	N              int              `json:"n"`
	M              int              `json:"m"`
	K              int              `json:"k"`
	Algorithm      string           `json:"algorithm"`
	Status         benchfile.Status `json:"status"`
	Answer         *int             `json:"answer"`
	Ns             *float64         `json:"ns_per_op"`
	NsLow          *float64         `json:"ns_low,omitempty"`
	NsHigh         *float64         `json:"ns_high,omitempty"`
	Samples        int              `json:"samples"`
	Speed          *float64         `json:"gb_per_s,omitempty"`
	P              *float64         `json:"p_vs_fastest,omitempty"`
	Allocated      *float64         `json:"bytes_per_op,omitempty"`
	Allocs         *float64         `json:"allocs_per_op,omitempty"`
	Retained       *float64         `json:"retained_bytes,omitempty"`
	Adapted        bool             `json:"adapted,omitempty"`
	Detail         string           `json:"detail,omitempty"`
	Machine        int              `json:"machine"`
	Draws          int              `json:"draws,omitempty"`
	EstimatedSpeed *float64         `json:"estimated_gb_per_s,omitempty"`
	Derived        bool             `json:"derived,omitempty"`
	IgnoreCase     bool             `json:"ignore_case,omitempty"`
	// TimedOutIn is "compile" or "search".
	TimedOutIn   string   `json:"timed_out_in,omitempty"`
	Peak         *float64 `json:"peak_bytes,omitempty"`
	CollectionNs *float64 `json:"gc_ns,omitempty"`
	// Mode has the flags that say what counts as a match, as in "ignore-case, words".
	Mode string `json:"mode,omitempty"`

	OwnStream   bool              `json:"own_stream,omitempty"`
	StreamBytes uint64            `json:"stream_bytes,omitempty"`
	Stall       *benchfile.Stall  `json:"stall,omitempty"`
	Growth      *benchfile.Growth `json:"growth,omitempty"`
}

// round drops the digits that only arithmetic put there.
func round(x float64) float64 { return units.Round(x, 6) }

func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

func medianIfAny(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	return finite(results.Median(values))
}

// Cells returns every cell, with those of one case together.
func (r *Report) Cells() (cells []Cell) {
	for machine, p := range r.parts {
		for _, rivals := range results.GroupBy(p.whole.Cells, results.ByCase) {
			best := p.Fastest(results.Filter(rivals, func(c *results.Cell) bool { return p.Has(c.Algorithm) }))
			for _, c := range rivals {
				s := Cell{Op: c.Op, Corpus: c.Corpus, N: c.N, M: c.M, K: c.K, Algorithm: c.Algorithm, Status: c.Status,
					Answer: c.Answer, Samples: len(c.Ns), Adapted: c.Adapted, Detail: c.Detail, Machine: machine, Draws: c.Draws,
					Derived: c.Derived, IgnoreCase: c.Mode.IgnoreCase,
					Mode: mode.Keys(c.Mode), TimedOutIn: c.TimedOutIn,
					OwnStream: c.OwnStream, StreamBytes: c.StreamBytes, Stall: c.Stall, Growth: c.Growth}
				if c.OK() {
					s.Ns, s.NsLow, s.NsHigh = finite(c.Time.Center), finite(c.Time.Lo), finite(c.Time.Hi)
					s.Allocated, s.Allocs, s.Retained = medianIfAny(c.AllocatedBytes), medianIfAny(c.Allocations), medianIfAny(c.RetainedBytes)
					s.Peak, s.CollectionNs = medianIfAny(c.PeakBytes), medianIfAny(c.CollectionNs)
					if c.Bytes > 0 {
						s.Speed = finite(round(c.Speed()))
					}
					if best != nil && c != best {
						s.P = finite(round(results.PValue(best.Ns, c.Ns)))
					}
				}
				if c.IsEstimated() {
					s.EstimatedSpeed = finite(round(c.EstimatedSpeed()))
				}
				cells = append(cells, s)
			}
		}
	}
	return cells
}

func (r *Report) summaryJSON() ([]byte, error) {
	summary := struct {
		Format   int              `json:"format"`
		Partial  bool             `json:"partial"`
		Machines []summaryMachine `json:"machines"`
		Cells    []Cell           `json:"cells"`
		Growth   []Growth         `json:"growth"`
	}{Format: benchfile.Format, Cells: r.Cells(), Growth: r.Growths()}
	for _, p := range r.parts {
		summary.Partial = summary.Partial || p.Partial
		summary.Machines = append(summary.Machines, summaryMachine{
			Machine: p.Machine, Partial: p.Partial, Noise: round(p.Noise()), Verdict: p.Verdict.Lines(),
			Notes: slices.Concat(p.Warnings, p.Notes), Algorithms: p.whole.Algorithms, Rankings: p.summaryRankings(),
		})
	}
	encoded, err := json.Marshal(summary)
	// A line for each cell suits grep and diff. Inside a string the quote would be escaped.
	return append(bytes.ReplaceAll(encoded, []byte(`{"op":`), []byte("\n"+`{"op":`)), '\n'), err
}

// csvText keeps a spreadsheet from running text as a formula. A leading
// apostrophe gets one too, so that two names never become the same.
func csvText(text string) string {
	if text != "" && strings.ContainsRune("=+-@'\t\r\n ", rune(text[0])) {
		return "'" + text
	}
	return text
}

func csvNumber[T int | float64](value *T) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(float64(*value), 'f', -1, 64)
}

func (r *Report) summaryCSV() ([]byte, error) {
	rows := [][]string{strings.Fields(`op corpus n m k algorithm status answer ns_per_op ns_low ns_high samples
		gb_per_s p_vs_fastest bytes_per_op allocs_per_op retained_bytes adapted detail machine
		draws estimated_gb_per_s timed_out_in derived ignore_case peak_bytes gc_ns mode
		stream_bytes stall_ns searched_bytes`)}
	for _, c := range r.Cells() {
		var stream, stall, searched string
		if c.StreamBytes > 0 {
			stream = fmt.Sprint(c.StreamBytes)
		}
		if c.Stall != nil {
			stall = fmt.Sprint(c.Stall.Ns)
		}
		if c.Growth != nil {
			searched = fmt.Sprint(c.Growth.SearchedBytes)
		}
		rows = append(rows, []string{
			c.Op, csvText(c.Corpus), fmt.Sprint(c.N), fmt.Sprint(c.M), fmt.Sprint(c.K), csvText(c.Algorithm), csvText(string(c.Status)),
			csvNumber(c.Answer), csvNumber(c.Ns), csvNumber(c.NsLow), csvNumber(c.NsHigh), fmt.Sprint(c.Samples),
			csvNumber(c.Speed), csvNumber(c.P), csvNumber(c.Allocated), csvNumber(c.Allocs), csvNumber(c.Retained),
			fmt.Sprint(c.Adapted), csvText(c.Detail), fmt.Sprint(c.Machine),
			fmt.Sprint(max(1, c.Draws)), csvNumber(c.EstimatedSpeed), c.TimedOutIn, fmt.Sprint(c.Derived), fmt.Sprint(c.IgnoreCase),
			csvNumber(c.Peak), csvNumber(c.CollectionNs), c.Mode, stream, stall, searched,
		})
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}
