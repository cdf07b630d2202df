package report

import (
	"encoding/json"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/gate"
	"github.com/needlebench/needlebench/report/internal/results"
)

type changeJSON struct {
	Name       string           `json:"name"`
	Outcome    gate.Outcome     `json:"outcome"`
	Ratio      float64          `json:"ratio,omitempty"`
	P          float64          `json:"p,omitempty"`
	OldStatus  benchfile.Status `json:"old_status,omitempty"`
	NewStatus  benchfile.Status `json:"new_status,omitempty"`
	OldNs      float64          `json:"old_ns_per_op,omitempty"`
	NewNs      float64          `json:"new_ns_per_op,omitempty"`
	Detectable float64          `json:"detectable,omitempty"`
}

func changesJSON(changes []gate.Change) []changeJSON {
	all := make([]changeJSON, len(changes))
	for i, c := range changes {
		all[i] = changeJSON{Name: c.Name, Outcome: c.Outcome, Ratio: round(c.Ratio), P: round(c.P), Detectable: round(min(c.Detectable, largestShown))}
		if c.Old != nil {
			all[i].OldStatus, all[i].NewStatus, all[i].OldNs, all[i].NewNs = c.Old.Status, c.New.Status, c.Old.Time.Center, c.New.Time.Center
		}
	}
	return all
}

type comparisonJSON struct {
	Format       int                 `json:"format"`
	Failed       bool                `json:"failed"`
	Inconclusive bool                `json:"inconclusive,omitempty"`
	Threshold    float64             `json:"threshold"`
	Metrics      []gate.Metric       `json:"metrics"`
	Drift        float64             `json:"drift"`
	Doubts       []string            `json:"doubts,omitempty"`
	Notes        []string            `json:"notes,omitempty"`
	Failures     []results.Failure   `json:"failures,omitempty"`
	OnlyOld      []string            `json:"only_old,omitempty"`
	OnlyNew      []string            `json:"only_new,omitempty"`
	Unjudged     []string            `json:"unjudged,omitempty"`
	Algorithms   []changeJSON        `json:"algorithms"`
	Groups       []changeJSON        `json:"groups,omitempty"`
	Unproven     []changeJSON        `json:"unproven,omitempty"`
	Cells        []changeJSON        `json:"cells"`
	Memory       []gate.MemoryChange `json:"memory,omitempty"`
}

func (c *Comparison) json() ([]byte, error) {
	r := c.result
	out := comparisonJSON{
		Format: benchfile.Format, Failed: r.Failed(), Inconclusive: c.Inconclusive() != nil,
		Threshold: r.Threshold, Metrics: r.Metrics, Drift: round(r.Drift), Doubts: r.Doubts, Notes: r.Notes,
		OnlyOld: r.OnlyOld, OnlyNew: r.OnlyNew, Unjudged: r.Unjudged,
		Algorithms: changesJSON(r.Algorithms), Groups: changesJSON(r.Groups), Unproven: changesJSON(r.Unproven()),
		Cells: changesJSON(r.Cells), Failures: r.Failures, Memory: r.Memory,
	}
	return json.MarshalIndent(out, "", " ")
}
