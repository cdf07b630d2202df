package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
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
	for _, step := range []struct {
		action     chromedp.Action[chromedp.Void]
		naive, kmp string
	}{
		{chromedp.Click(chromedp.CSS("#next")), "1 of 19", "text[0] = pattern[0]"},
		{chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight), "Jump by 1, keeping 0", "text[2] ≠ pattern[2]. lps[1] = 1: jump by 1, keeping 1"},
		{chromedp.KeyEvent(kb.ArrowRight), "text[1] = pattern[0]", "text[2] = pattern[1]"},
		{chromedp.Click(chromedp.CSS("#back")), "3 of 19", "3 of 14"},
		{chromedp.KeyEvent(kb.End), "19 of 19", "Finished. Matches: 1"},
		{chromedp.KeyEvent(kb.Home), "0 of 19", "0 of 14"},
	} {
		act(t, ctx, step.action)
		naive, kmp := act(t, ctx, chromedp.Text(chromedp.CSS("#naive"))), act(t, ctx, chromedp.Text(chromedp.CSS("#kmp")))
		if !strings.Contains(naive, step.naive) || !strings.Contains(kmp, step.kmp) {
			t.Fatalf("want %q and %q, got %q and %q", step.naive, step.kmp, naive, kmp)
		}
	}
	checkFitsWidths(t, ctx)
}

func TestReportPage(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run(t, ".", "needlebench", "report", "../../results/reference", "--out", dir)
	ctx := openPage(t, filepath.Join(dir, "report.html"))
	want := func(what, script, wanted string) {
		t.Helper()
		if got := act(t, ctx, chromedp.Evaluate[string]("String("+script+")")); got != wanted {
			t.Errorf("%s: got %q, want %q", what, got, wanted)
		}
	}
	const all = "const all = (selector, root = document) => [...root.querySelectorAll(selector)]; true"
	act(t, ctx, chromedp.Evaluate[bool](all))

	act(t, ctx, chromedp.EmulateViewport(1300, 800))
	want("is the page short", `document.documentElement.scrollHeight <= 5000`, "true")
	want("are the jobs and the picture on the first screen", `[all("table")[0], all("svg")[0]].map(e => e.getBoundingClientRect().bottom < 800)`, "true,true")
	want("the picture's lines", `all("[data-contestant]", all("svg")[0]).map(g => g.dataset.contestant).sort()`, "aho-corasick,kmp-length,naive,strings-index")

	// The second table is the first job's. Its compile times have different units, so their text would sort wrongly.
	const column = `(i => all("tbody tr", all("table")[1]).map(row => row.cells[i]))`
	act(t, ctx, chromedp.Evaluate[bool](`all("table")[1].id = "job"; true`))
	for _, direction := range []string{"1", "-1"} {
		act(t, ctx, chromedp.Click(chromedp.CSS("#job th:nth-child(3) button")))
		want("are the compile times sorted", column+`(2).map(cell => +cell.dataset.order).every((x, i, xs) => i == 0 || (x - xs[i-1]) * `+direction+` >= 0)`, "true")
	}
	act(t, ctx, chromedp.Click(chromedp.CSS("#job th:nth-child(1) button")))
	want("the first by name", column+`(0)[0].textContent`, "adaptive*")

	const shown = `all("#job tbody tr").filter(row => row.checkVisibility()).map(row => row.dataset.contestant)`
	act(t, ctx, chromedp.Click(chromedp.CSS("#chooser summary")))
	act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser button[value=""]`)))
	act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser input[value="strings-index"]`)))
	want("the chosen rows", shown, "strings-index")
	want("the chosen lines", `all("[data-contestant]", all("svg")[0]).filter(g => getComputedStyle(g).opacity == 1).map(g => g.dataset.contestant)`, "strings-index")
	act(t, ctx, chromedp.Click(chromedp.CSS(`#chooser button[value="all"]`)))
	want("are all rows back", shown+`.length == all("#job tbody tr").length`, "true")

	const clipped = `.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent.slice(0, 60))`
	act(t, ctx, chromedp.Evaluate[bool](`all("details").forEach(d => d.open = true); true`))
	want("clipped at 1,300", `all(".scrolls")`+clipped, "")
	act(t, ctx, chromedp.EmulateViewport(400, 800))
	want("plots and slopes that are clipped at 400", `all(".scrolls").filter(e => e.role == "img" || e.textContent.includes("slope"))`+clipped, "")
	checkFitsWidths(t, ctx)
}
