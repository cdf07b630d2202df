package cli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// openPage fails the test on any console message, and on any request but for the page itself.
func openPage(t *testing.T, path string) context.Context {
	browser, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.Flag("disable-component-update", true))
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, _ = chromedp.NewContext(ctx)
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var watchers sync.WaitGroup
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil {
				t.Error("console:", message)
			}
		}
	})
	watchers.Go(func() {
		sawPage := false
		for event, err := range requests {
			if err == nil && event.Request.URL == "file://"+path {
				sawPage = true
			} else if err == nil && !strings.HasPrefix(event.Request.URL, "data:") {
				t.Error("request for", event.Request.URL)
			}
		}
		if !sawPage {
			t.Error("requests are not being seen")
		}
	})
	t.Cleanup(func() {
		stopBrowser()
		cancel()
		watchers.Wait()
	})
	act(t, ctx, chromedp.Navigate("file://"+path))
	return ctx
}

func act[T any](t *testing.T, ctx context.Context, action chromedp.Action[T]) T {
	t.Helper()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// expecting returns a function that checks a script's value. The script may call all(selector, root).
func expecting(t *testing.T, ctx context.Context) func(what, script, wanted string) {
	const all = "const all = (selector, root = document) => [...root.querySelectorAll(selector)];"
	return func(what, script, wanted string) {
		t.Helper()
		if got := act(t, ctx, chromedp.Evaluate[string]("{"+all+"String("+script+")}")); got != wanted {
			t.Errorf("%s: got %q, want %q", what, got, wanted)
		}
	}
}

const (
	clipped    = `.filter(e => e.clientWidth > 0 && e.scrollWidth > e.clientWidth + 1).map(e => e.textContent.slice(0, 60))`
	notNumbers = `all("svg").filter(svg => /NaN|Inf/.test(svg.outerHTML)).length`
	openAll    = `all("details").map(d => d.open = true).length > 0`
)

// isSorted is a script that reads a column's durations from their text.
func isSorted(table string, column int) string {
	return fmt.Sprintf(`all("tbody tr", %s).map(row => row.cells[%d].textContent.match(/^([\d.]+) (ns|µs|ms|s)/)).filter(Boolean)
		.map(([, x, unit]) => x * 1000 ** ["ns", "µs", "ms", "s"].indexOf(unit))
		.every((x, i, xs) => xs[0] * 10 < xs.at(-1) && (i == 0 || x >= xs[i-1]))`, table, column)
}

func checkFitsWidths(t *testing.T, ctx context.Context) {
	for _, width := range []int64{1280, 375} {
		act(t, ctx, chromedp.EmulateViewport(width, 800))
		used := act(t, ctx, chromedp.Evaluate[int64](`document.querySelectorAll("details").forEach(d => d.open = true); document.documentElement.scrollWidth`))
		if used > width {
			t.Errorf("the page is %d wide on a screen of %d", used, width)
		}
	}
}

func TestExplainPageSteps(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, "needlebench", "explain", "--pattern", "aab", "--text", "aaaab</script>", "--html", "page.html")
	ctx := openPage(t, filepath.Join(dir, "page.html"))
	want := expecting(t, ctx)
	for _, step := range []struct {
		action     chromedp.Action[chromedp.Void]
		naive, kmp string
		used       string // the table's row and entry
	}{
		{chromedp.Click(chromedp.CSS("#next")), "1 of 19", "text[0] = pattern[0]", ""},
		{chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight), "Jump by 1, keeping 0", "text[2] ≠ pattern[2]. lps[1] = 1: jump by 1, keeping 1", "lps 1 1"},
		{chromedp.KeyEvent(kb.ArrowRight), "text[1] = pattern[0]", "text[2] = pattern[1]", ""},
		{chromedp.Click(chromedp.CSS("#back")), "3 of 19", "3 of 14", "lps 1 1"},
		{chromedp.KeyEvent(kb.End), "19 of 19", "Finished. Matches: 1", ""},
		{chromedp.KeyEvent(kb.Home), "0 of 19", "0 of 14", ""},
	} {
		act(t, ctx, step.action)
		naive, kmp := act(t, ctx, chromedp.Text(chromedp.CSS("#naive"))), act(t, ctx, chromedp.Text(chromedp.CSS("#kmp")))
		if !strings.Contains(naive, step.naive) || !strings.Contains(kmp, step.kmp) {
			t.Fatalf("want %q and %q, got %q and %q", step.naive, step.kmp, naive, kmp)
		}
		want("the entry in use", `all("#pieces .used").map(c => [c.parentElement.cells[0].textContent, c.cellIndex - 1, c.textContent].join(" "))`, step.used)
	}
	act(t, ctx, chromedp.EmulateViewport(390, 800))
	want("what is cut off", `(go(1), all("body *"))`+clipped, "")
	checkFitsWidths(t, ctx)
}

func TestLongReportPage(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	dir := t.TempDir()
	run(t, ".", "needlebench", "report", "../../results/reference", "--out", dir)
	ctx := openPage(t, filepath.Join(dir, "report.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.EmulateViewport(1300, 800))
	want("is the page short", `document.documentElement.scrollHeight <= 5600`, "true")
	want("are the jobs and the picture on the first screen", `[all("table")[0], all("svg")[0]].map(e => e.getBoundingClientRect().bottom < 800)`, "true,true")
	want("the picture's lines", `all("[data-contestant]", all("svg")[0]).map(g => g.dataset.contestant).sort()`, "aho-corasick,kmp-length,naive,strings-index")

	want("is the picture's text legible", `all("text", all("svg")[0]).every(e => e.getBoundingClientRect().height >= 11)`, "true")
	want("plots with NaN or Inf", notNumbers, "0")
	want("dead links", `all("a[href]").filter(a => !document.getElementById(a.hash.slice(1))).length`, "0")
	want("the links of the verdict", `[all("a", all("table")[0]).length > 9, all("a[href='#bias']").length]`, "true,1")
	want("a heading's sign", `getComputedStyle(all("th button")[0], "::after").content.includes("↕")`, "true")
	want("other spellings", `document.body.textContent.match(/strings-index(?!")/g)`, "null")

	act(t, ctx, chromedp.Click(chromedp.CSS("#chooser summary")))
	act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser button[value=""]`)))
	for _, name := range []string{"naive", "kmp-length", "strings-index"} {
		act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser input[value="`+name+`"]`)))
	}
	const jobs = `all("[id^=job-] + .beside").map(job => all("tbody tr", job).filter(row => row.checkVisibility()))`
	want("the chosen in each job", `[...new Set(`+jobs+`.map(rows => rows.map(row => row.dataset.contestant).sort().join()))]`,
		"kmp-length,naive,strings-index")
	const winners = `all("tbody tr", all("table")[0]).filter(row => row.checkVisibility()).map(row => row.cells[1].textContent)`
	want("winners who are not chosen", winners+`.filter(name => !/^(naive|kmp-length|strings.Index|-)/.test(name))`, "")
	want("the first job's winner", winners+`[0]`, "strings.Index")
	want("are the folds open", openAll, "true")
	want("the chosen in the heat maps", `[...new Set(all("[aria-label^=Slowest] [data-contestant]")
		.filter(g => g.checkVisibility() && getComputedStyle(g).opacity == 1).map(g => g.dataset.contestant))].sort()`,
		"kmp-length,naive,strings-index")
	want("empty tables", `all("table").filter(e => e.checkVisibility() && !all("tbody tr", e).some(row => row.checkVisibility())).length`, "0")
	act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser button[value="all"]`)))
	want("are the leaders back", `[`+jobs+`[0].length, `+winners+`[0]]`, "8,adaptive*")

	want("is there a ranking of compiles",
		`all("summary").find(e => /^Compiling the patterns/.test(e.textContent)).parentElement.id = "compiles"`, "compiles")
	act(t, ctx, chromedp.Click(chromedp.CSS("#compiles th:nth-child(3) button")))
	want("are the shortest compiles first", isSorted(`all("#compiles")[0]`, 2), "true")

	want("clipped at 1,300", `all(".scrolls")`+clipped, "")
	act(t, ctx, chromedp.EmulateViewport(400, 800))
	want("plots and slopes that are clipped at 400", `all(".scrolls").filter(e => e.role == "img" || e.textContent.includes("slope"))`+clipped, "")
	checkFitsWidths(t, ctx)
}

func TestLongComparePage(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	dir := t.TempDir()
	factors := map[string]float64{"horspool": 2, "adaptive": 1.5}
	sample := regexp.MustCompile(`(?m)^(Benchmark\S+/alg=(horspool|adaptive) \d+ )(\S+)`)
	slowed := sample.ReplaceAllStringFunc(read(t, "../../results/reference/bench.txt"), func(line string) string {
		parts := sample.FindStringSubmatch(line)
		ns, _ := strconv.ParseFloat(parts[3], 64)
		return fmt.Sprintf("%s%.3f", parts[1], ns*factors[parts[2]])
	})
	if err := os.WriteFile(filepath.Join(dir, "new.txt"), []byte(slowed), 0o666); err != nil {
		t.Fatal(err)
	}
	exec.Command("needlebench", "compare", "../../results/reference", filepath.Join(dir, "new.txt"), "--out", dir).Run() // it fails

	ctx := openPage(t, filepath.Join(dir, "compare.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.EmulateViewport(390, 800))
	want("who is named on the first screen", `all("dd").filter(e => e.getBoundingClientRect().bottom < 800)
		.map(e => e.textContent.match(/^\w+ \+\d\d+/)?.[0]).filter(Boolean).map(text => text.replace(/\d$/, "x"))`, "horspool +10x,adaptive +5x")
	want("both are in the plot", `["horspool", "adaptive"].every(name => all("svg")[0].textContent.includes(name))`, "true")
	want("plots with NaN or Inf", notNumbers, "0")
	want("labels that a wider font pushes out of the plot", `all("svg text").filter(e => {
		e.style.fontFamily = "monospace";
		return e.getBoundingClientRect().right > e.ownerSVGElement.getBoundingClientRect().right;
	}).map(e => e.textContent)`, "")
	want("escapes in names", `all("td, dd").some(e => e.textContent.includes("%20"))`, "false")
	want("are the folds open", openAll, "true")
	want("what is cut off", `all("main > .scrolls")`+clipped, "")
	act(t, ctx, chromedp.EmulateViewport(240, 800))
	act(t, ctx, chromedp.WaitVisible(chromedp.CSS("main > .overflows")))
	for _, column := range []int{1, 2} {
		act(t, ctx, chromedp.Click(chromedp.CSS(fmt.Sprintf("details th:nth-child(%d) button", column+1))))
		want("are the times sorted", isSorted(`all("details")[0]`, column), "true")
	}
}
