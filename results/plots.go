package results

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/figures"
)

// chartsOf returns the figures that have data, and warns of those left out.
func chartsOf(d *dataset.Dataset, wanted []Figure) (charts []figures.Chart, warnings []string) {
	for _, f := range wanted {
		parts, warning := figures.Charts(d, f.spec())
		charts = append(charts, parts...)
		if warning != "" {
			warnings = append(warnings, warning+"; "+summaryFile+" has every point.")
		}
	}
	return charts, warnings
}

// A plotFile is a file in plots/ and the way to make it.
type plotFile struct {
	name   string
	render func() ([]byte, error)
}

// replacePlots removes the plots that the manifest lists, and lists the new ones
// there before it draws them, so that an interruption leaves none unaccounted for.
func replacePlots(dir string, m *manifest, charts []figures.Chart) error {
	plots := filepath.Join(dir, plotsDir)
	if err := os.MkdirAll(plots, 0o777); err != nil {
		return err
	}
	if err := atomicfile.Remove(plots, m.Plots...); err != nil {
		return err
	}
	var files []plotFile
	for _, c := range charts {
		files = append(files,
			plotFile{c.Name + ".png", c.Figure.PNG},
			plotFile{c.Name + ".svg", c.Figure.SVG},
			plotFile{c.Name + ".pdf", c.Figure.PDF},
			plotFile{c.Name + ".csv", func() ([]byte, error) { return c.Data.CSV(), nil }})
	}
	m.Plots = nil
	for _, f := range files {
		path := filepath.Join(plots, f.name)
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s: is in the way of a plot and was not written by cdnlab; move it", path)
		}
		if slices.Contains(m.Plots, f.name) {
			return fmt.Errorf("%s: two figures would be drawn to this file; rename one", path)
		}
		m.Plots = append(m.Plots, f.name)
	}
	if err := m.write(dir); err != nil {
		return err
	}
	return writePlots(plots, files)
}

func writePlots(dir string, files []plotFile) error {
	errs := make([]error, len(files))
	inParallel(len(files), func(i int) {
		data, err := files[i].render()
		if err == nil {
			err = atomicfile.Write(filepath.Join(dir, files[i].name), data)
		}
		errs[i] = err
	})
	return cmp.Or(errs...)
}
