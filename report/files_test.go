package report

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

const fixture = "testdata/format1/bench.txt"

// The fixture is a real run. Later versions must keep reading every field of it.
func TestFormat1StillOpens(t *testing.T) {
	var stored struct{ Cells []Cell }
	if err := json.Unmarshal([]byte(readFile(t, "testdata/format1/summary.json")), &stored); err != nil {
		t.Fatal(err)
	}
	if r := mustRead(t, fixture); !reflect.DeepEqual(r.Cells(), stored.Cells) || r.parts[0].Partial || r.parts[0].Noise() == 0 {
		t.Errorf("got %+v", r.Cells())
	}
}

func asTestJSON(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		for _, piece := range []string{line[:len(line)/2], line[len(line)/2:]} {
			json.NewEncoder(&out).Encode(map[string]string{"Action": "output", "Package": "p", "Output": piece})
			out.WriteString(`{"Action":"output","Package":"other","Output":"noise"}` + "\n")
		}
	}
	return out.String()
}

func TestResultsAsPeopleSaveThem(t *testing.T) {
	clean := readFile(t, fixture)
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	powerShell, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	unmarked, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	want := mustRead(t, fixture).Cells()
	for form, text := range map[string]string{
		"BOM": "\ufeff" + clean, "CRLF": crlf, "PowerShell": powerShell,
		"a CI service's log":         regexp.MustCompile(`(?m)^`).ReplaceAllString(clean, "2026-01-02T03:04:05.1234567Z "),
		"GitHub's, of go test -json": regexp.MustCompile(`(?m)^`).ReplaceAllString(asTestJSON(clean), "bench\tRun it\t2026-01-02T03:04:05.1234567Z "),
		"Jenkins's":                  regexp.MustCompile(`(?m)^`).ReplaceAllString(clean, "[03:04:05] "),
		"logs":                       strings.ReplaceAll(clean, "\nBenchmark", "\n    x_test.go:9: Benchmark done\n\nBenchmark"),
		"log in a line":              strings.ReplaceAll(clean, "=naive ", "=naive \thello\n   "),
		"go test -json":              asTestJSON(clean),
		"very long line":             strings.Repeat("x", 1<<20) + "\nBenchmark" + strings.Repeat("x", 1<<20) + "\n" + clean,
		"cut-off line":               clean + "Benchmark" + count("c", 1, "a").String() + " 100 12",
	} {
		if got := mustRead(t, saveText(t, text)).Cells(); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives other cells", form)
		}
	}
	_, err := Read(saveText(t, unmarked))
	wantText(t, fmt.Sprint(err), "save it as UTF-8")
	wantText(t, mustRead(t, saveText(t, clean[:len(clean)/2])).Verdict(), "PARTIAL")
	for text, want := range map[string]string{
		"": "holds no benchmark results", "PASS\nok\n": "holds no benchmark results",
		"BenchmarkOther 1 5 ns/op":                            "use compare",
		strings.Replace(clean, `"format":1`, `"format":2`, 1): "is in format 2",
	} {
		if _, err := Read(saveText(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q: got %v, want %q", text, err, want)
		}
	}
}

func TestStatisticsEqualBenchstats(t *testing.T) {
	out, err := exec.Command("go", "run", "golang.org/x/perf/cmd/benchstat", "-format", "csv", "-filter", ".unit:ns/op",
		"-row", ".name,/corpus,/n,/m,/k", "-col", "/alg@(naive kmp-length)", fixture).Output()
	if err != nil {
		t.Fatal(err)
	}
	ours := map[string]*results.Cell{}
	for _, c := range mustRead(t, fixture).parts[0].Cells {
		op, _, _ := strings.Cut(c.Key, "/")
		ours[fmt.Sprintln(op, c.Corpus, c.N, c.M, c.K, c.Algorithm)] = c
	}
	compared := 0
	for line := range strings.Lines(string(out)) {
		row := strings.Split(line, ",")
		pair := [2]*results.Cell{ours[row[0]+" naive\n"], ours[row[0]+" kmp-length\n"]}
		if pair[0] == nil || pair[1] == nil {
			continue
		}
		for i, c := range pair {
			median, _ := strconv.ParseFloat(row[1+2*i], 64)
			if math.Abs(median*1e9/c.Time.Center-1) > 1e-9 || row[2+2*i] != c.Time.PctRangeString() {
				t.Errorf("benchstat has %s, and we have %v ± %s", line, c.Time.Center, c.Time.PctRangeString())
			}
		}
		wantText(t, row[6], fmt.Sprintf("p=%.3f", results.PValue(pair[0].Ns, pair[1].Ns)))
		compared++
	}
	if compared < 4 {
		t.Errorf("only %d rows were compared in:\n%s", compared, out)
	}
}

func TestNamesStayText(t *testing.T) {
	names := []string{"<script>x</script>", "=1+1", "'=1+1", "@you | *b* [l](u)", "a b", "a/b", "a-8", "a", "\x1b[2J\xff"}
	run := newRun("<script>cpu", "host")
	for _, name := range names {
		run.timed(count(names[0], 8, name), 1).timed(count(names[0], 16, name), 1).failed(count("../up", 8, name), benchfile.Crashed)
	}
	r, dir := mustRead(t, run.save(t)), t.TempDir()
	if err := r.Save(dir); err != nil {
		t.Fatal(err)
	}
	markdown, page := readFile(t, dir, "report.md"), readFile(t, dir, "report.html")
	wantText(t, markdown, `\@you \| \*b\* \[l\](u)`, "&lt;script&gt;x")
	if all := page + markdown + r.Verdict(); strings.Count(page+markdown, "<script") != 1 || strings.Contains(all, "\x1b") {
		t.Error("markup or an escape code came through")
	}
	figures, _ := filepath.Glob(filepath.Join(dir, "plots", "*.svg"))
	for _, figure := range figures {
		for decoder := xml.NewDecoder(strings.NewReader(readFile(t, figure))); ; {
			if _, err := decoder.Token(); err == io.EOF {
				break
			} else if err != nil {
				t.Fatal(figure, err)
			}
		}
	}
	rows, err := csv.NewReader(strings.NewReader(readFile(t, dir, "summary.csv"))).ReadAll()
	distinct := map[string]bool{}
	for _, row := range rows[1:] {
		if distinct[row[5]] = true; strings.ContainsAny(row[5][:1], "=@") {
			t.Errorf("%q would run as a formula", row[5])
		}
	}
	if err != nil || len(distinct) != len(names) || len(figures) < 3 {
		t.Errorf("%d names of %d, %d figures, %v", len(distinct), len(names), len(figures), err)
	}
}

func TestAFailedSaveDamagesNothing(t *testing.T) {
	dir := t.TempDir()
	if err := newReport(t, 1).Save(dir); err != nil {
		t.Fatal(err)
	}
	before := readFile(t, dir, "summary.json")
	blocked := filepath.Join(dir, "report.html"+unfinished)
	if _, err := os.Stat("/dev/full"); err != nil || os.Symlink("/dev/full", blocked) != nil { // a full disk, or else an unwritable name
		os.Mkdir(blocked, 0o777)
	}
	err := newReport(t, 2).Save(dir)
	left, _ := filepath.Glob(filepath.Join(dir, "*"+unfinished))
	if err == nil || !strings.Contains(err.Error(), "cannot write the report") || readFile(t, dir, "summary.json") != before || left != nil {
		t.Errorf("got %v, and left %v", err, left)
	}
}

// newReport has 64 cells for each corpus.
func newReport(t testing.TB, corpora int) *Report { return mustRead(t, newRunOfSize(t, corpora)) }

func newRunOfSize(t testing.TB, corpora int) string {
	run := newRun("cpu", "host")
	for i := range corpora * 64 {
		run.timed(count(fmt.Sprint("corpus", i/64), 16<<(i/16%4), fmt.Sprint("alg", i%16)), float64(1+i%7))
	}
	return run.save(t)
}

// BenchmarkReport builds a report of about the default profile's size, and one ten times larger.
func BenchmarkReport(b *testing.B) {
	for _, corpora := range []int{20, 200} {
		path := newRunOfSize(b, corpora)
		b.Run(fmt.Sprint("cells=", 64*corpora), func(b *testing.B) {
			for b.Loop() {
				if err := mustRead(b, path).Save(b.TempDir()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestALineThatIsTooLongToReadIsNoted(t *testing.T) {
	const note = "longer than 64 KiB"
	run := newRunOfSize(t, 1)
	for line, want := range map[string]bool{"Benchmark" + strings.Repeat("X", 1<<17) + " 1 1 ns/op\n": true, "BenchmarkAlone\n": false} {
		if got := strings.Contains(markdownOf(t, mustRead(t, saveText(t, strings.Replace(readFile(t, run), "\nBenchmark", "\n"+line+"Benchmark", 1)))), note); got != want {
			t.Errorf("%.20s is noted: %v", line, got)
		}
	}
}
