package plots

import (
	"fmt"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/units"
)

// Ratios draws ratios of speeds with their intervals, and a line at 1.
func Ratios(name, title string, ratios []analysis.LabelledRatio) Plot {
	var rows []Range
	for _, r := range ratios {
		rows = append(rows, Range{
			Label: shorten(r.Label, 44), Value: r.Value, Lo: r.Lo, Hi: r.Hi,
			Caption: units.Rounded(r.Value) + "×", CaptionOnLeft: max(r.Value, r.Hi) < 1, // clear of the line at 1
		})
	}
	p := newRangePlot(title, "ratio of speeds, with its 95% interval", rows)
	p.addRule(1, nil)
	p.leaveRoomForCaptions()
	useLogScale(&p.X, 10, func(x float64) string { return units.Number(x) + "×" })
	return p.finish(name)
}

// Ranking draws the speeds of some of a job's entries.
func Ranking(r analysis.Ranking, entries []analysis.Entry) Plot {
	var rows []Range
	for _, e := range entries {
		row := Range{
			Label: fmt.Sprintf("%d. %s", e.Rank, shorten(r.Label(e), 36)+e.Slowest.Mark()), Value: e.Score, Caption: r.Figure(e),
			Contestant: e.Algorithm, Marked: analysis.IsOurs(e.Algorithm),
		}
		if e.Ratio.Lo > 0 {
			row.Lo, row.Hi = e.Score*e.Ratio.Lo/e.Ratio.Value, e.Score*e.Ratio.Hi/e.Ratio.Value
		}
		rows = append(rows, row)
	}

	unit, format := "GB/s", units.Number
	if r.Op == operation.Compile {
		unit, format = "time", r.FormatScore
	}
	p := newRangePlot(units.Capital(r.Job), fmt.Sprintf("%s, further right is faster; bars: 95%% intervals", unit), rows)
	p.leaveRoomForCaptions()
	useLogScale(&p.X, 10, format)
	return p.finish("ranking-" + r.Title)
}
