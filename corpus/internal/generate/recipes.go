package generate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/corpus/internal/limits"
	"github.com/needlebench/needlebench/corpus/internal/recipe"
)

// recipes are the two of a family. pattern is nil where the patterns are listed.
type recipes struct{ text, pattern *recipe.Recipe }

// fromRecipes evaluates the recipes of a text and its patterns. endless says
// that the text is the start of one that never repeats.
func fromRecipes(text, pattern string, endless bool, p Params) (Input, error) {
	parsed, err := parseRecipes(text, pattern)
	if err != nil {
		return Input{}, err
	}
	w, err := parsed.generate(p)
	if endless {
		w = w.withTexts(func(count int) ([]byte, error) {
			longer, err := parsed.generateOne(Params{N: count * p.N, M: p.M, K: 1})
			return longer.Text, err
		})
	}
	return w, err
}

func parseRecipes(textSource, patternSource string) (r recipes, err error) {
	if r.text, err = recipe.Parse(textSource); err != nil {
		return r, fmt.Errorf("text: %w", err)
	}
	if patternSource != "" {
		if r.pattern, err = recipe.Parse(patternSource); err != nil {
			return r, fmt.Errorf("pattern: %w", err)
		}
	}
	switch {
	case r.text.Uses("text") || r.patternUses("pattern"):
		return r, errors.New("a recipe cannot use itself")
	case r.text.Uses("pattern") && (r.pattern == nil || r.patternUses("text")):
		return r, errors.New("the text uses pattern, which needs a pattern recipe that does not use text")
	}
	return r, nil
}

func (r recipes) patternUses(name string) bool { return r.pattern != nil && r.pattern.Uses(name) }

// generate makes the workload, and lets it be redrawn wherever the seed matters.
func (r recipes) generate(p Params) (Input, error) {
	patternsAreRandom := r.patternUses("random") || r.pattern != nil && p.K > 1 && !r.patternUses("i")
	if r.text.Uses("pattern") && r.patternUses("random") || r.patternUses("text") && r.text.Uses("random") {
		return redrawnWhole(r.generateOne)(p)
	}
	w, err := r.generateOne(p)
	if err != nil || !patternsAreRandom {
		return w, err
	}
	return w.withPatternDraws(p.Seed, func(seed uint64) ([][]byte, error) {
		other := p
		other.Seed = seed
		return r.makePatterns(other, w.Text)
	}), nil
}

func (r recipes) generateOne(p Params) (w Input, err error) {
	values := recipe.Values{N: p.N, M: p.M, K: p.K, Seed: p.Seed}
	if r.text.Uses("pattern") {
		if values.Other, err = r.pattern.Eval(values, p.M, scratchLimit(p)); err != nil {
			return w, fmt.Errorf("pattern: %w", err)
		}
	}
	if w.Text, err = r.text.Eval(values, p.N, scratchLimit(p)); err != nil {
		return w, fmt.Errorf("text: %w", err)
	}
	if r.text.Uses("random") && !r.patternUses("text") {
		w.Texts = remembered(func(count int) ([]byte, error) { return r.moreTexts(w.Text, values, count, scratchLimit(p)) })
	}
	if r.pattern != nil {
		w.Patterns, err = r.makePatterns(p, w.Text)
	}
	return w, err
}

// moreTexts follows first with the same recipe from other seeds.
func (r recipes) moreTexts(first []byte, values recipe.Values, count, limit int) ([]byte, error) {
	joined := append(make([]byte, 0, count*len(first)), first...)
	seeds := newStream(values.Seed, "texts")
	for range count - 1 {
		values.Seed = seeds.source.Uint64()
		text, err := r.text.Eval(values, len(first), limit)
		if err != nil {
			return nil, fmt.Errorf("text: %w", err)
		}
		joined = append(joined, text...)
	}
	return joined, nil
}

// scratchLimit ties a recipe's memory to the sizes that were asked for.
func scratchLimit(p Params) int { return min(limits.Text, 16<<20+4*(p.N+p.M)) }

func (r recipes) makePatterns(p Params, text []byte) ([][]byte, error) {
	values := recipe.Values{N: p.N, M: p.M, K: p.K, Seed: p.Seed, Other: text}
	patterns, total := make([][]byte, p.K), 0
	random := newStream(p.Seed, "variants")
	for i := range patterns {
		if i == 0 || r.pattern.Uses("i") {
			values.I = i
			made, err := r.pattern.Eval(values, p.M, scratchLimit(p))
			if err != nil {
				return nil, fmt.Errorf("pattern: %w", err)
			}
			patterns[i] = slices.Clone(made) // drops the scratch space
		} else { // a recipe for one pattern: the others differ from it in one byte
			patterns[i] = slices.Clone(patterns[0])
			patterns[i][random.below(len(patterns[i]))] = byte('c' + random.below(24))
		}
		if len(patterns[i]) == 0 {
			return nil, fmt.Errorf("pattern: the recipe makes an empty pattern at m = %d", p.M)
		}
		total += len(patterns[i])
		if total > limits.PatternBytes || len(patterns[i]) > limits.Pattern {
			return nil, errors.New("pattern: the recipe passes the limit of 16 MiB for a pattern or 256 MiB for all")
		}
	}
	return patterns, nil
}
