package results

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/cdnlab/cdnlab/results/internal/format"
)

// A tab is headless Chromium with a report open.
type tab struct {
	ctx     context.Context
	address string

	mu                   sync.Mutex
	requests, complaints []string
}

func openTab(t *testing.T, path string) *tab {
	t.Helper()
	var program string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && program == "" {
			program = found
		}
	}
	if program == "" {
		t.Skip("needs chromium on PATH")
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]), chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.StartTimeout(time.Minute))
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b := &tab{ctx: ctx, address: (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()}
	must(t, chromedp.Listen(ctx, b.record))
	return b
}

func (b *tab) record(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			b.requests = append(b.requests, e.Request.URL)
		}
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, e.Entry.Text)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprint("console.", e.Type))
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, e.ExceptionDetails.Exception.Description)
	}
}

func (b *tab) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	must(t, chromedp.Do(b.ctx, steps...))
}

// load opens the report afresh in a window of that width.
func (b *tab) load(t *testing.T, width int64, options ...chromedp.EmulateViewportOption) {
	t.Helper()
	b.do(t, chromedp.EmulateViewport(width, 800, options...), chromedp.Navigate(b.address))
}

// evaluate runs an expression, in which shown(selector) lists the elements on view.
func evaluate[T any](t *testing.T, b *tab, expression string) T {
	t.Helper()
	const shown = `const shown = s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility() && e.getBoundingClientRect().width > 0);`
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("{"+shown+expression+"}"))
	must(t, err)
	return value
}

func (b *tab) texts(t *testing.T, selector string) []string {
	t.Helper()
	quoted, _ := json.Marshal(selector)
	return evaluate[[]string](t, b, fmt.Sprintf(`shown(%s).map(e => e.textContent)`, quoted))
}

// centre scrolls the first element on view to the middle, and says where it is.
func (b *tab) centre(t *testing.T, selector string) (x, y float64) {
	t.Helper()
	quoted, _ := json.Marshal(selector)
	at := evaluate[[]float64](t, b, fmt.Sprintf(`const e = shown(%s)[0]; e.scrollIntoView({block: "center", inline: "center"});
		const r = e.getBoundingClientRect(); [r.x + r.width/2, r.y + r.height/2]`, quoted))
	return at[0], at[1]
}

func (b *tab) hover(t *testing.T, selector string) {
	t.Helper()
	x, y := b.centre(t, selector)
	b.do(t, chromedp.MouseEvent(chromedp.MouseMoved, x, y))
}

func (b *tab) click(t *testing.T, selector string) {
	t.Helper()
	b.do(t, chromedp.MouseClickXY(b.centre(t, selector)))
}

// wantTip waits a little, since a browser delivers pointer events with its frames.
func (b *tab) wantTip(t *testing.T, parts ...string) string {
	t.Helper()
	var tip string
	for range 100 {
		tip = strings.Join(b.texts(t, "#tip"), "")
		if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(tip, part) }) {
			return tip
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Errorf("the tip reads %q; want %q in it", tip, parts)
	return tip
}

func TestReportInABrowser(t *testing.T) {
	dir := t.TempDir()
	p, runs := studyWithText(markup)
	build(t, dir, p, runs)
	b := openTab(t, filepath.Join(dir, reportFile))
	// A series ends in its last marker. Series 0 is random, and 1 the markup.
	const lastMarker = `#figure-1 [data-series="1"] path:last-child`

	t.Run("markup is shown as typed", func(t *testing.T) {
		b.load(t, 1100)
		for _, selector := range []string{"h1", ".claims p", "#warnings li", ".command", "#table td:nth-child(2)"} {
			if got := b.texts(t, selector); !slices.Contains(got, markup) {
				t.Errorf("%s reads %q", selector, got)
			}
		}
		if got := evaluate[string](t, b, "document.title"); got != markup {
			t.Errorf("the window's title is %q", got)
		}
		if n := evaluate[int](t, b, `document.querySelectorAll("b, img, script, [onerror], [onload]").length`); n != 1 {
			t.Errorf("%d elements could come from markup; want only the page's script", n)
		}
	})

	t.Run("hover", func(t *testing.T) {
		b.load(t, 1100)
		b.hover(t, lastMarker)
		// Repeats of 8, 9 and 10 give 9 ± 4.303/√3.
		b.wantTip(t, "Storage (MB): 2000", "Mean response time (s)", markup+"9.0 ± 2.5", "random11.0 ± 2.5")
		for selector, want := range map[string]string{
			`#figure-2 [data-series="0"] path:last-child`: "Requests completed (%)",
			`#figure-3 [data-series="0"] path:last-child`: "Load (streams)",
			`#figure-4 [data-series="0"] path`:            "Hit ratio",
		} {
			b.hover(t, selector)
			b.wantTip(t, want)
		}
		evaluate[bool](t, b, `shown("#figure-5 text").find(e => e.textContent == "hub").id = "hub"; true`)
		b.hover(t, "#hub")
		b.wantTip(t, "Node: hub", "Served: 42")
	})

	t.Run("hide", func(t *testing.T) {
		b.load(t, 1100)
		for _, figure := range []string{"#figure-3", "#figure-2", "#figure-1"} {
			b.click(t, figure+` [data-key="0"]`)
			if hidden, kept := b.texts(t, figure+` [data-series="0"]`), b.texts(t, figure+` [data-series="1"]`); len(hidden) > 0 || len(kept) == 0 {
				t.Errorf("%s shows %d parts of the hidden series and %d of the other", figure, len(hidden), len(kept))
			}
		}
		b.hover(t, lastMarker)
		if tip := b.wantTip(t, markup); strings.Contains(tip, "random") {
			t.Errorf("the tip %q has the hidden series", tip)
		}
		if b.do(t, chromedp.KeyEvent(kb.Enter)); len(b.texts(t, `#figure-1 [data-series="0"]`)) == 0 {
			t.Error("Enter does not bring the series back")
		}
	})

	t.Run("keyboard", func(t *testing.T) {
		b.load(t, 1100)
		b.do(t, chromedp.Focus("nav a:last-child"), chromedp.KeyEvent(kb.Tab))
		b.wantTip(t, "Storage (MB): 500", "random1101 ± 2")
		b.do(t, chromedp.KeyEvent(kb.ArrowRight+kb.ArrowDown))
		if got := b.texts(t, "#tip .chosen"); !slices.Equal(got, []string{markup + "9.0 ± 2.5"}) {
			t.Errorf("right and down lead to %q", got)
		}
	})

	t.Run("the page follows the keys", func(t *testing.T) {
		b.do(t, chromedp.EmulateViewport(1100, 200), chromedp.Navigate(b.address))
		b.do(t, chromedp.Focus("nav a:last-child"), chromedp.KeyEvent(kb.Tab))
		for range 4 { // from the highest value to the lowest, and back
			b.do(t, chromedp.KeyEvent(kb.ArrowRight))
			box := evaluate[[]float64](t, b, `const r = document.querySelector(".ring.on").getBoundingClientRect(); [r.top, r.bottom]`)
			if box[0] < 0 || box[1] > 200 {
				t.Errorf("the marker is from %.0f to %.0f px, in a window of 200", box[0], box[1])
			}
		}
	})

	t.Run("the names of rows stay in sight", func(t *testing.T) {
		b.load(t, 390)
		got := evaluate[[]bool](t, b, `const box = shown(".scroll")[0]; box.scrollIntoView(); box.scrollLeft = 9999;
			[box.scrollLeft > 50, ...[...box.querySelectorAll("tbody tr:first-child .label")].map(e => {
				const r = e.getBoundingClientRect();
				return [r.left + 2, r.right - 2].every(x => document.elementFromPoint(x, r.top + 2) == e);
			})]`)
		if !slices.Equal(got, []bool{true, true, true}) {
			t.Errorf("whether the table scrolls, and each name shows: %v", got)
		}
	})

	t.Run("sort", func(t *testing.T) {
		b.load(t, 1100)
		want := func(column int, cells string) {
			t.Helper()
			got := strings.Join(b.texts(t, fmt.Sprintf("#table > .scroll td:nth-child(%d)", column)), " ")
			if got = strings.ReplaceAll(got, " ± 2.5", ""); got != cells {
				t.Errorf("column %d reads %q, want %q", column, got, cells)
			}
		}
		b.click(t, "th:nth-child(3) button")
		want(3, "9.0 11.0 201.0 1,101 ± 2")
		b.do(t, chromedp.KeyEvent(kb.Enter))
		want(3, "1,101 ± 2 201.0 11.0 9.0")
		b.do(t, chromedp.KeyEvent(kb.Enter))
		want(3, "201.0 1,101 ± 2 9.0 11.0")
		b.click(t, "th:nth-child(4) button")
		want(4, "-900 -2 0 0")
		b.click(t, "th:nth-child(1) button")
		want(1, "500MB 500MB 2GB 2GB")
	})

	t.Run("phone", func(t *testing.T) {
		b.load(t, 375, chromedp.EmulateMobile, chromedp.EmulateTouch)
		if width := evaluate[int](t, b, "document.documentElement.scrollWidth"); width > 375 {
			t.Errorf("the page is %d px wide", width)
		}
		if size := evaluate[float64](t, b, `Math.min(...shown("text").map(e => e.getAttribute("font-size") * e.ownerSVGElement.getScreenCTM().a))`); size < 8 {
			t.Errorf("a figure has text of %.1f px", size)
		}
		b.do(t, chromedp.TapXY(b.centre(t, lastMarker)))
		b.wantTip(t, "9.0 ± 2.5")
	})

	t.Run("dark and print", func(t *testing.T) {
		b.load(t, 1100)
		for _, c := range [][2]string{{"print", "rgb(255, 255, 255)"}, {"screen", "rgb(22, 25, 29)"}} {
			media, want := c[0], c[1]
			_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
				Media: media, Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: "dark"}},
			})
			must(t, err)
			got := evaluate[[]string](t, b, `[getComputedStyle(document.documentElement).backgroundColor, getComputedStyle(shown("path")[0]).fill]`)
			if !slices.Equal(got, []string{want, want}) {
				t.Errorf("%s: the page and a figure stand on %q, want %s", media, got, want)
			}
		}
	})

	t.Run("no script", func(t *testing.T) {
		_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
		must(t, err)
		b.load(t, 1100)
		if figures, rows, buttons := b.texts(t, "svg"), b.texts(t, "#table > .scroll tbody tr"), b.texts(t, "button"); len(figures) != 5 || len(rows) != 4 || len(buttons) > 0 {
			t.Errorf("%d figures, %d rows and %d buttons; want 5, 4 and none", len(figures), len(rows), len(buttons))
		}
	})

	b.mu.Lock()
	defer b.mu.Unlock()
	if len(b.complaints) > 0 {
		t.Errorf("the console has %q", b.complaints)
	}
	if got := format.Distinct(b.requests); !slices.Equal(got, []string{b.address}) {
		t.Errorf("the browser asked for %q; want only the report", got)
	}
}
