package plots

import (
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
)

// Ratios draws ratios of speeds with their intervals, and a line at 1.
func Ratios(name, title string, ratios []analysis.LabelledRatio) Plot {
	p := newRangePlot(names.Of(ratios, func(r analysis.LabelledRatio) Range {
		return Range{Label: r.Label, Value: r.Value, Lo: r.Lo, Hi: r.Hi, Caption: units.Rounded(r.Value) + "×" + r.Mark}
	}), 1)
	useLogScale(&p.axis, 10, func(x float64) string { return units.Number(x) + "×" })
	return p.finish(name, title, "Right of the line is faster. Bars are 95% intervals.")
}

// Ranking draws a job's speeds. Those that do not lead are followers.
func Ranking(r analysis.Ranking, leads func(analysis.Entry) bool) Plot {
	const longestName = 24
	p := newRangePlot(names.Of(r.FastestFirst(), func(e analysis.Entry) Range {
		row := Range{
			Label: shorten(analysis.Called(e.Algorithm), longestName), Value: e.Score, Caption: r.Figure(e),
			Marked: analysis.IsOurs(e.Algorithm), Rough: e.Estimated, owner: owner{matcher: e.Algorithm, isFollower: !leads(e)},
		}
		if r.IsPartial(e) {
			row.Label += " (some cases)"
		}
		if e.Rank > 0 {
			row.Label = fmt.Sprintf("%d. %s", e.Rank, row.Label)
		}
		if e.Ratio.Lo > 0 {
			row.Lo, row.Hi = e.Score*e.Ratio.Lo/e.Ratio.Value, e.Score*e.Ratio.Hi/e.Ratio.Value
		}
		return row
	}))

	unit, format := "GB/s", units.Number
	if r.Op == operation.Compile {
		unit, format = "Time", func(score float64) string { return units.Time(1 / score) }
	}
	useLogScale(&p.axis, 10, format)
	title := strings.TrimSuffix(units.Capital(r.Job)+": "+r.Subject(), ": ")
	return p.finish("ranking-"+r.Title, title, unit+"; further right is faster. Bars are 95% intervals.")
}
