package corpus

import (
	"errors"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/corpus/internal/recipe"
)

// generateFromRecipes makes no patterns if patternSource is empty.
func generateFromRecipes(textSource, patternSource string, p Params) (w Workload, err error) {
	text, err := recipe.Parse(textSource)
	if err != nil {
		return w, fmt.Errorf("text: %w", err)
	}
	var pattern *recipe.Recipe
	if patternSource != "" {
		if pattern, err = recipe.Parse(patternSource); err != nil {
			return w, fmt.Errorf("pattern: %w", err)
		}
	}
	values := recipe.Values{N: p.N, M: p.M, K: p.K, Seed: p.Seed}
	switch {
	case text.Uses("text") || pattern != nil && pattern.Uses("pattern"):
		return w, errors.New("a recipe cannot use itself")
	case text.Uses("pattern") && (pattern == nil || pattern.Uses("text")):
		return w, errors.New("the text uses pattern, which needs a pattern recipe that does not use text")
	case text.Uses("pattern"):
		if values.Other, err = pattern.Eval(values, p.M, scratchLimit(p)); err != nil {
			return w, fmt.Errorf("pattern: %w", err)
		}
	}
	if w.Text, err = text.Eval(values, p.N, scratchLimit(p)); err != nil {
		return w, fmt.Errorf("text: %w", err)
	}
	if pattern != nil {
		values.Other = w.Text
		if w.Patterns, err = makePatterns(pattern, values, scratchLimit(p)); err != nil {
			return w, fmt.Errorf("pattern: %w", err)
		}
	}
	return w, nil
}

// scratchLimit ties a recipe's memory to the sizes that were asked for.
func scratchLimit(p Params) int { return min(maxText, 16<<20+4*(p.N+p.M)) }

func makePatterns(r *recipe.Recipe, values recipe.Values, limit int) ([][]byte, error) {
	patterns, total := make([][]byte, values.K), 0
	random := newStream(values.Seed, "variants")
	for i := range patterns {
		if i == 0 || r.Uses("i") {
			values.I = i
			made, err := r.Eval(values, values.M, limit)
			if err != nil {
				return nil, err
			}
			patterns[i] = slices.Clone(made) // drops the scratch space
		} else { // a recipe for one pattern: the others differ from it in one byte
			patterns[i] = slices.Clone(patterns[0])
			patterns[i][random.below(len(patterns[i]))] = byte('c' + random.below(24))
		}
		if len(patterns[i]) == 0 {
			return nil, fmt.Errorf("the recipe makes an empty pattern at m = %d", values.M)
		}
		if total += len(patterns[i]); total > maxPatternBytes || len(patterns[i]) > maxPattern {
			return nil, errors.New("the recipe passes the limit of 16 MiB for a pattern or 256 MiB for all")
		}
	}
	return patterns, nil
}
