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
		{chromedp.KeyEvent(kb.ArrowRight + kb.ArrowRight), "Jump by 1, keeping 0", "text[2] ≠ pattern[2]. Jump by 1, keeping 1"},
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
	dir := t.TempDir()
	run(t, ".", "needlebench", "report", "../../report/testdata/format1/bench.txt", "--out", dir)
	ctx := openPage(t, filepath.Join(dir, "report.html"))
	if verdict := act(t, ctx, chromedp.Text(chromedp.CSS("dl"))); !strings.Contains(verdict, "Safest") {
		t.Errorf("the page opens with %q", verdict)
	}
	checkFitsWidths(t, ctx)
}
