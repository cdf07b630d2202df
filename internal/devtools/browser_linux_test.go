package devtools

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

	"github.com/chromedp/cdproto/emulation"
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
	tinyText   = `all("svg text").filter(e => e.checkVisibility() && parseFloat(getComputedStyle(e).fontSize) * Math.hypot(e.getScreenCTM().a, e.getScreenCTM().b) < 11).map(e => e.textContent).slice(0, 5)`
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

// entries is a script that gives the row, index and value of the table's entries of a class.
func entries(class string) string {
	return `all("#pieces .` + class + `").map(c => [c.parentElement.cells[0].textContent, c.cellIndex - 1, c.textContent].join(" "))`
}

func TestExplainPageBuildsTheTable(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, needlebench(t), "explain", "--pattern", "aabaaab", "--html", "page.html")
	ctx := openPage(t, filepath.Join(dir, "page.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.EmulateViewport(390, 700))
	const row = `all("#pieces tr").filter(row => row.cells[0].textContent == "lps").map(row => row.textContent).join("")`
	for _, step := range []struct{ words, used, written, row string }{
		{"One byte has no border", "", "lps 0 0", "lps0"},
		{"The longest border of aa is a", "", "lps 1 1", "lps01"},
		{"fall back to 0", "lps 0 0", "", "lps01"},
		{"there is no border", "", "lps 2 0", "lps010"},
		{"grows to 1", "", "lps 3 1", "lps0101"},
		{"grows to 2", "", "lps 4 2", "lps01012"},
		{"fall back to 1", "lps 1 1", "", "lps01012"},
		{"The longest border of aabaaa is aa", "", "lps 5 2", "lps010122"},
		{"The longest border of aabaaab is aab", "", "lps 6 3", "lps0101223"},
	} {
		act(t, ctx, chromedp.Click(chromedp.CSS("#next")))
		if got := act(t, ctx, chromedp.Text(chromedp.CSS("#building .status"))); !strings.Contains(got, step.words) {
			t.Fatalf("got %q, want %q", got, step.words)
		}
		want("the entry that is read", entries("used"), step.used)
		want("the entry that is written", entries("written"), step.written)
		want("the table so far", row, step.row)
	}
	want("do the controls, the table and the step fit one screen", `all("#building")[0].getBoundingClientRect().bottom < innerHeight`, "true")
	want("do the controls stay in view", `(scrollTo(0, 1e4), [scrollY > 0, all(".controls")[0].getBoundingClientRect().top])`, "true,0")
	checkFollowsDarkMode(t, ctx)
}

func checkFollowsDarkMode(t *testing.T, ctx context.Context) {
	for scheme, isLight := range map[string]string{"light": "true", "dark": "false"} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, media); err != nil {
			t.Fatal(err)
		}
		expecting(t, ctx)("is the page light", `getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] > 128`, isLight)
	}
}

func TestExplainPageSteps(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, needlebench(t), "explain", "--pattern", "aab", "--text", "aaaab</script>", "--html", "page.html")
	ctx := openPage(t, filepath.Join(dir, "page.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.Click(chromedp.CSS("#search")))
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
		{chromedp.Click(chromedp.CSS("#search")), "0 of 19", "0 of 14", ""},
	} {
		act(t, ctx, step.action)
		naive, kmp := act(t, ctx, chromedp.Text(chromedp.CSS("#naive"))), act(t, ctx, chromedp.Text(chromedp.CSS("#kmp")))
		if !strings.Contains(naive, step.naive) || !strings.Contains(kmp, step.kmp) {
			t.Fatalf("want %q and %q, got %q and %q", step.naive, step.kmp, naive, kmp)
		}
		want("the entry in use", entries("used"), step.used)
	}
	act(t, ctx, chromedp.EmulateViewport(390, 800))
	want("what is cut off", `(go(1), all("body *"))`+clipped, "")
	checkFitsWidths(t, ctx)
}

func TestLongReportPage(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	dir := t.TempDir()
	run(t, ".", needlebench(t), "report", "../../results/reference", "--out", dir)
	ctx := openPage(t, filepath.Join(dir, "report.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.EmulateViewport(1300, 800))
	want("is the first table on the first screen", `all("table")[0].getBoundingClientRect().bottom < 800`, "true")
	const drawn = `(root) => [...new Set(all("[data-matcher]", root)
		.filter(e => getComputedStyle(e).display != "none" && getComputedStyle(e).opacity == 1).map(e => e.dataset.matcher))].sort().join()`
	const classic = "aho-corasick,cloudflare,kmp-index,kmp-length,kmp-sentinel,naive,strings-index"
	const inFront = `[...new Set([all("table")[0], ...all("svg").slice(0, 2)].map(` + drawn + `))].join(" ")`
	want("the matchers of the first table and plots", inFront, classic)
	want("plots with NaN or Inf", notNumbers, "0")
	want("dead links", `all("a[href]").filter(a => !document.getElementById(a.hash.slice(1))).length`, "0")
	want("the links of the verdict", `[all("a", all("table")[1]).length > 9, all("a[href='#bias']").length]`, "true,1")
	want("a heading's sign", `getComputedStyle(all("th button")[0], "::after").content.includes("↕")`, "true")
	want("other spellings", `document.body.textContent.match(/strings-index(?!")/g)`, "null")

	choose := func(matchers ...string) {
		act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser button[value=""]`)))
		for _, name := range matchers {
			act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser input[value="`+name+`"]`)))
		}
	}
	const filter, winners = `all("#filter")[0].checkVisibility()`, `all("td a", all("table")[1]).map(link => link.closest("tr").cells[1].textContent)`
	want("is a filter shown", filter, "false")
	want("are the folds open", openAll, "true")
	choose("horspool", "kmp-strong", "strings-index")
	want("is a filter shown", filter, "true")
	want("the chosen in the first table and plots", inFront, "horspool,kmp-strong,strings-index")
	want("the chosen in every table and plot", `(`+drawn+`)(all("main")[0])`, "horspool,kmp-strong,strings-index")
	want("plots that ignore the choice, and do not say so", `all(".plot").filter(plot => !all("[data-matcher]", plot).length &&
		!getComputedStyle(plot, "::after").content.includes("does not apply")).map(plot => plot.ariaLabel)`, "")
	want("winners who are not chosen", winners+`.filter(name => !/^(horspool|kmp-strong|strings.Index|-)/.test(name))`, "")
	want("empty tables", `all("table").filter(e => e.checkVisibility() && !all("tbody tr", e).some(row => row.checkVisibility())).length`, "0")

	choose("strings-index", "bobusumisu", "petar-nfa")
	want("jobs that name a slower matcher as the fastest", `all("td a", all("table")[1]).map(link => link.closest("tr").cells)
		.filter(cells => !/[†‡]/.test(cells[4].textContent) && parseFloat(cells[2].textContent.replace("≈", "")) < parseFloat(cells[4].textContent.replace("≈", "")))
		.map(cells => cells[0].textContent)`, "")
	act(t, ctx, chromedp.Navigate("data:text/html,elsewhere"))
	act(t, ctx, chromedp.Evaluate[int](`(history.back(), 0)`))
	act(t, ctx, chromedp.WaitVisible(chromedp.CSS("#filter")))
	want("the chosen after Back", inFront, "bobusumisu,strings-index") // petar-nfa takes only sets
	act(t, ctx, chromedp.Click(chromedp.CSS("#filter button")))
	want("are all back", `[`+filter+`, `+winners+`[0], `+inFront+`]`, "false,adaptive*,"+classic)
	want("are the folds open", openAll, "true")

	want("is there a ranking of compiles",
		`all("summary").find(e => /^Compiling the patterns/.test(e.textContent)).parentElement.id = "compiles"`, "compiles")
	act(t, ctx, chromedp.Click(chromedp.CSS("#compiles th:nth-child(3) button")))
	want("are the shortest compiles first", isSorted(`all("#compiles")[0]`, 2), "true")

	want("clipped at 1,300", `all(".scrolls")`+clipped, "")
	act(t, ctx, chromedp.EmulateViewport(390, 800))
	want("plots and slopes that are clipped on a phone", `all(".plot, .scrolls").filter(e => e.role == "img" || e.textContent.includes("slope"))`+clipped, "")
	want("text in a plot that is under 11 px", tinyText, "")
	checkFollowsDarkMode(t, ctx)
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
	exec.Command(needlebench(t), "compare", "../../results/reference", filepath.Join(dir, "new.txt"), "--out", dir).Run() // it fails

	ctx := openPage(t, filepath.Join(dir, "compare.html"))
	want := expecting(t, ctx)
	act(t, ctx, chromedp.EmulateViewport(390, 800))
	want("who is named on the first screen", `all("dd").filter(e => e.getBoundingClientRect().bottom < 800)
		.map(e => e.textContent.match(/^\w+ \+\d\d+/)?.[0]).filter(Boolean).map(text => text.replace(/\d$/, "x"))`, "horspool +10x,adaptive +5x")
	want("the banner", `all(".banner")[0].textContent.match(/FAILED: 2 matchers regressed .* the worst is horspool/) != null`, "true")
	want("text in a plot that is under 11 px", tinyText, "")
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

// needlebench builds the program, and returns its path.
func needlebench(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "needlebench")
	run(t, "../..", "go", "build", "-o", path, "./cmd/needlebench")
	return path
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
