package results

import (
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/units"
)

// DescribeSizes writes a case's n, m and, if it is not 1, k.
func DescribeSizes(c benchfile.CaseID) string {
	text := fmt.Sprintf("n=%s m=%d", strings.ReplaceAll(units.Bytes(float64(c.N)), " ", ""), c.M)
	if c.K != 1 {
		text += fmt.Sprint(" k=", c.K)
	}
	return text
}

// DescribeWorkload writes a case's name and exact sizes in words.
func DescribeWorkload(c benchfile.CaseID) string {
	count, unit := c.N, "B"
	for _, larger := range []string{"KiB", "MiB", "GiB"} {
		if count > 0 && count%1024 == 0 {
			count, unit = count/1024, larger
		}
	}
	size := units.Count(count) + " " + unit

	if c.K == 1 {
		return fmt.Sprintf("%s, %s, a pattern of %s B", units.Name(c.Corpus), size, units.Count(c.M))
	}
	return fmt.Sprintf("%s, %s, %s of up to %s B", units.Name(c.Corpus), size, units.Plural(c.K, "pattern"), units.Count(c.M))
}

// DescribeCase writes a case's name and sizes.
func DescribeCase(c benchfile.CaseID) string { return units.Name(c.Corpus) + " " + DescribeSizes(c) }

// DescribeBenchmark writes a name of ours in words, with no escapes. Any other stays as it is.
func DescribeBenchmark(key string) string {
	name, isOurs := benchfile.ParseName(key)
	if !isOurs {
		return key
	}
	return fmt.Sprintf("%s: %s, %s", units.Matcher(name.Algorithm), name.Op, DescribeCase(name.CaseID))
}
