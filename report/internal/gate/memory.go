package gate

import (
	"math"
	"slices"

	"github.com/needlebench/needlebench/report/internal/results"
)

// A Metric is something that a benchmark measures.
type Metric string

// The metrics.
const (
	Time   Metric = "time"
	Bytes  Metric = "bytes"
	Allocs Metric = "allocs"
)

func (m Metric) samples(c *results.Cell) []float64 {
	if m == Bytes {
		return c.AllocatedBytes
	}
	return c.Allocations
}

// A MemoryChange is a cell whose bytes or allocations for one operation have changed.
type MemoryChange struct {
	Name    string  `json:"name"`
	Metric  Metric  `json:"metric"`
	Old     float64 `json:"old"`
	New     float64 `json:"new"`
	Outcome Outcome `json:"outcome"`
}

// judgeMemory needs no drift and few samples, as these counts hardly vary.
func (r *Result) judgeMemory(changes []*Change) {
	for _, c := range changes {
		for _, metric := range []Metric{Bytes, Allocs} {
			before, after := metric.samples(c.Old), metric.samples(c.New)
			if len(before) == 0 || len(after) == 0 {
				if r.gates(metric) {
					r.Unjudged = append(r.Unjudged, c.Name+" ("+string(metric)+")")
				}
				continue
			}
			r.Judged[metric]++
			change := MemoryChange{Name: c.Name, Metric: metric, Old: results.Median(before), New: results.Median(after), Outcome: Less}
			if change.Old == change.New || !countsDiffer(before, after) {
				continue
			}
			if change.New > change.Old {
				change.Outcome = More
			}
			if change.New > change.Old*(1+r.Threshold) && r.gates(metric) {
				change.Outcome = Regression
			}
			r.Memory = append(r.Memory, change)
		}
	}
	order := []Outcome{Regression, More, Less}
	slices.SortStableFunc(r.Memory, func(a, b MemoryChange) int { return slices.Index(order, a.Outcome) - slices.Index(order, b.Outcome) })
}

func countsDiffer(before, after []float64) bool {
	if slices.Min(after) > slices.Max(before) || slices.Max(after) < slices.Min(before) {
		return true
	}
	// A mean that is rounded down flickers between two neighbours.
	const significant = 0.01
	return math.Abs(results.Median(after)-results.Median(before)) > 1 && results.PValue(before, after) < significant
}
