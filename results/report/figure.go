package report

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"math"

	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Figure is a grid of panels under one legend. Ranges, ticks and logarithmic
// scales follow from the data; panels whose axes have the same label share them.
type Figure struct {
	// Title and Caption are shown by a Page. They are not part of the drawing,
	// since a paper sets its own.
	Title, Caption string
	// Warning and Heading, if any, are drawn above the legend, the first in red.
	Warning, Heading string
	// Legend says what the names of the series are.
	Legend string
	// Curves marks the points as dense samples, of which few get a marker.
	Curves bool
	// Methods says that the series are methods, so that each has a style which
	// follows from its name, whatever its rivals.
	Methods bool
	// Stacked piles up the points of a panel that share an X, as the parts of a bar.
	Stacked bool
	// Timeline stacks the panels, wide and low, on one x-axis, and shades the
	// Bands across them. The panels must share their XLabel.
	Timeline bool
	Bands    []Band
	// Columns is the width of the grid, up to 3; 0 leaves the choice open. With
	// 1, a timeline is drawn narrow.
	Columns int
	Panels  []Panel
	// Networks are drawn in place of Panels, on the same scales, with the
	// labels of the first.
	Networks []Network
	// Maps are drawn in place of Panels too. Mark says what their marked cells are.
	Maps []WinnerMap
	Mark string
}

// A Band is a labelled stretch of a timeline's x-axis. Its End may be infinite.
type Band struct {
	Label      string
	Start, End float64
}

// A Panel is one pair of axes.
type Panel struct {
	// Title may have several lines.
	Title          string
	XLabel, YLabel string
	// Categories, if any, are what each point's X is an index into. The panel is
	// then drawn on its side, as bars or dots, so that long names fit.
	Categories []string
	Series     []Series
}

// A Series is a set of points in one colour. The name of a built-in method
// always gets the same colour, marker and dashes.
type Series struct {
	Name   string
	Points []Point
	// Step, if above 0, is the spacing in X of evenly spaced points. The line
	// breaks wherever one is absent.
	Step float64
	// Gaps are the X at which a point is missing. The line breaks there.
	Gaps []float64
	// Bins, if any, are the start and the end in X of each of the points, which
	// must then ascend. The line is drawn as steps, and breaks where two do not meet.
	Bins [][2]float64
}

// A Point is a value Y ± Error at X. An Error of 0 or NaN draws no bar.
type Point struct{ X, Y, Error float64 }

const (
	pngDPI = 300
	// Limits that keep the drawing legible and its pixels in memory.
	maxPanels, maxCategories, maxSeries = 12, 40, 24
	maxMagnitude                        = 1e150
)

// PNG draws the figure at 300 dots per inch.
func (f Figure) PNG() ([]byte, error) {
	s, err := newSheet(f)
	if err != nil {
		return nil, err
	}
	c := vgimg.NewWith(vgimg.UseWH(s.width, s.height), vgimg.UseDPI(pngDPI))
	s.draw(c)
	var b bytes.Buffer
	err = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&b, c.Image())
	return b.Bytes(), err
}

// SVG draws the figure with its text left editable.
func (f Figure) SVG() ([]byte, error) {
	s, err := newSheet(f)
	if err != nil {
		return nil, err
	}
	c := vgsvg.New(s.width, s.height)
	s.draw(c)
	var b bytes.Buffer
	_, err = c.WriteTo(&b)
	// Arial and Helvetica have the same widths, and one of the three is at hand.
	const family = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(b.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), err
}

// PDF draws the figure with its font embedded.
func (f Figure) PDF() ([]byte, error) {
	s, err := newSheet(f)
	if err != nil {
		return nil, err
	}
	c := newPDFCanvas(s.width, s.height)
	s.draw(c)
	var b bytes.Buffer
	err = c.doc.Output(&b)
	return b.Bytes(), err
}

func (f Figure) validate() error {
	if n := len(f.Panels) + len(f.Networks) + len(f.Maps); n == 0 || n > maxPanels {
		return fmt.Errorf("%d panels; give 1 to %d", n, maxPanels)
	}
	if len(f.Networks) > 0 && (len(f.Panels) > 0 || f.Timeline) {
		return errors.New("networks need a figure of their own")
	}
	if len(f.Maps) > 0 && (len(f.Panels)+len(f.Networks) > 0 || f.Timeline || f.Stacked) {
		return errors.New("maps need a figure of their own")
	}
	for _, m := range f.Maps {
		if err := m.validate(); err != nil {
			return err
		}
	}
	for _, n := range f.Networks {
		if err := n.Validate(); err != nil {
			return err
		}
	}
	for _, p := range f.Panels {
		if len(p.Categories) > maxCategories || len(p.Series) > maxSeries {
			return fmt.Errorf("a panel holds up to %d categories and %d series; split it", maxCategories, maxSeries)
		}
		if f.Timeline && (len(p.Categories) > 0 || p.XLabel != f.Panels[0].XLabel) {
			return errors.New("the panels of a timeline need the same XLabel and no categories")
		}
		for _, s := range p.Series {
			if err := s.validate(); err != nil {
				return fmt.Errorf("series %q: %w", s.Name, err)
			}
			for _, pt := range s.Points {
				if err := pt.validate(len(p.Categories)); err != nil {
					return fmt.Errorf("series %q: %w", s.Name, err)
				}
			}
		}
	}
	return nil
}

// validate checks the gaps and the bins.
func (s Series) validate() error {
	for _, x := range s.Gaps {
		if !(math.Abs(x) < maxMagnitude) {
			return errors.New("a gap is undefined or too far out to draw; leave it out")
		}
	}
	if len(s.Bins) > 0 && len(s.Bins) != len(s.Points) {
		return fmt.Errorf("%d bins for %d points; give one for each, or none", len(s.Bins), len(s.Points))
	}
	for i, bin := range s.Bins {
		x := s.Points[i].X
		if !(bin[0] <= x && x <= bin[1] && bin[1]-bin[0] < maxMagnitude) || i > 0 && x < s.Points[i-1].X {
			return fmt.Errorf("point %d is outside its bin, or before the last; give them in order", i)
		}
	}
	return nil
}

func (pt Point) validate(categories int) error {
	if !(math.Abs(pt.X) < maxMagnitude && math.Abs(pt.Y) < maxMagnitude && pt.bar() < maxMagnitude) {
		return errors.New("a point is undefined or too large to draw; leave it out")
	}
	if categories > 0 && (pt.X < 0 || pt.X >= float64(categories) || pt.X != math.Trunc(pt.X)) {
		return fmt.Errorf("a point has X = %v; give the index of one of the %d categories", pt.X, categories)
	}
	return nil
}

// bar returns the half-length of the error bar.
func (pt Point) bar() float64 {
	if pt.Error > 0 {
		return pt.Error
	}
	return 0
}
