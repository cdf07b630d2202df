package report

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/needlebench/needlebench/internal/ownfile"
	"github.com/needlebench/needlebench/report/internal/document"
	"github.com/needlebench/needlebench/report/internal/plots"
)

// A folder collects files under temporary names and moves them into place only
// once all are written, so that a full disk damages no earlier report.
type folder struct {
	dir   string
	names []string
	taken map[string]bool
	err   error
	// pictures are drawn in the background, as they take most of a report's time.
	pictures errgroup.Group
}

// unfinished ends a temporary name. Its random part keeps it from being any other file's.
var unfinished = "." + rand.Text() + ".unfinished"

func newFolder(dir string, files ownfile.Folder) *folder {
	f := &folder{dir: dir, taken: map[string]bool{}, err: files.Check(dir)}
	if f.err == nil {
		f.err = os.MkdirAll(filepath.Join(dir, "plots"), 0o777)
	}
	f.pictures.SetLimit(runtime.NumCPU())
	return f
}

func (f *folder) add(name string, render func() ([]byte, error)) {
	var content []byte
	if f.err == nil {
		content, f.err = render()
	}
	if f.err == nil {
		f.names = append(f.names, filepath.Join(f.dir, name))
		f.err = os.WriteFile(filepath.Join(f.dir, name)+unfinished, content, 0o666)
	}
}

var unsafeInFileName = regexp.MustCompile(`[^a-z0-9]+`)

// addPlot writes it as SVG and as PNG, which Markdown shows.
func (f *folder) addPlot(p plots.Plot) document.Block {
	block, name := f.addSVG(p)
	if block.Figure != nil {
		block.Figure.Path = name + ".png"
		f.addPicture(block.Figure.Path, p)
	}
	return block
}

// addDetail is for one of so many plots that Markdown leaves them out.
func (f *folder) addDetail(p plots.Plot) document.Block {
	block, _ := f.addSVG(p)
	return block
}

// addSVG puts a sentence in place of a plot that fails, as the report must not be lost with it.
func (f *folder) addSVG(p plots.Plot) (block document.Block, name string) {
	svg, err := p.SVG()
	forPage := svg
	if err == nil && p.HasFollowers() {
		forPage, err = p.ForPage()
	}
	if err != nil {
		return document.Block{Paragraph: fmt.Sprintf("The plot %q could not be drawn: %v", p.Title, err)}, ""
	}
	base := fmt.Sprintf("plots/%.80s", strings.Trim(unsafeInFileName.ReplaceAllString(strings.ToLower(p.Name), "-"), "-"))
	name = base
	for number := 2; f.taken[name] || f.holdsAnothersPlot(name); number++ {
		name = fmt.Sprint(base, "-", number)
	}
	f.taken[name] = true
	f.add(name+".svg", func() ([]byte, error) { return svg, nil })
	return document.Block{Figure: &document.Figure{Title: p.Title, SVG: forPage, IsFixed: p.IsFixed}}, name
}

// holdsAnothersPlot reports whether a name is that of a user's own file. A PNG
// has no mark, so it is ours if the SVG beside it is, or our earlier report shows it.
func (f *folder) holdsAnothersPlot(name string) bool {
	path := filepath.Join(f.dir, name)
	if _, err := os.Lstat(path + ".svg"); err == nil {
		return ownfile.Plot.Check(path+".svg") != nil
	}
	if _, err := os.Lstat(path + ".png"); err != nil {
		return false
	}
	earlier, _ := os.ReadFile(filepath.Join(f.dir, "report.md")) // without one, the picture is not ours
	return !ownfile.Report["report.md"].Match(earlier) || !bytes.Contains(earlier, []byte("("+name+".png)"))
}

func (f *folder) addPicture(name string, p plots.Plot) {
	if f.err != nil {
		return
	}
	path := filepath.Join(f.dir, name)
	f.names = append(f.names, path)
	f.pictures.Go(func() error {
		content, err := p.PNG()
		if err != nil {
			return err
		}
		return os.WriteFile(path+unfinished, content, 0o666)
	})
}

func (f *folder) addPage(name string, page *document.Document) {
	f.add(name+".md", func() ([]byte, error) { return page.Markdown(), nil })
	f.add(name+".html", page.HTML)
}

func (f *folder) fail(err error) { f.err = cmp.Or(f.err, err) }

func (f *folder) commit() error {
	f.fail(f.pictures.Wait())
	for _, name := range f.names {
		if f.err == nil {
			f.err = os.Rename(name+unfinished, name)
		}
		os.Remove(name + unfinished)
	}
	if f.err != nil {
		return fmt.Errorf("cannot write the report: %w", f.err)
	}
	return nil
}
