package results

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/figures"
	"github.com/cdnlab/cdnlab/results/internal/tables"
)

// chartsOf returns the figures that have data, and warns of those left out.
func chartsOf(d *dataset.Dataset, wanted []Figure) (charts []figures.Chart, warnings []string) {
	for _, f := range wanted {
		parts, warning := figures.Charts(d, f.spec())
		for i := range parts {
			parts[i].Data = tables.WithNumbers(d, parts[i].Data)
		}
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

// replacePlots lists the new plots in the manifest before it draws them, so that an
// interruption leaves none unaccounted for. Only then does it remove the earlier ones.
func replacePlots(dir string, m *manifest, charts []figures.Chart) error {
	plots := filepath.Join(dir, plotsDir)
	if err := os.MkdirAll(plots, 0o777); err != nil {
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
	var names []string
	// Some file systems ignore case, so that two names may be one file.
	among := func(list []string, name string) bool {
		return slices.ContainsFunc(list, func(other string) bool {
			return other == name || strings.EqualFold(other, name) &&
				sameFile(filepath.Join(plots, other), filepath.Join(plots, name))
		})
	}
	for _, f := range files {
		path := filepath.Join(plots, f.name)
		if _, err := os.Lstat(path); err == nil && !among(m.Plots, f.name) {
			return fmt.Errorf("%s: is in the way of a plot and was not written by cdnlab; move it", path)
		}
		if slices.Contains(names, f.name) {
			return fmt.Errorf("%s: two figures would be drawn to this file; rename one", path)
		}
		names = append(names, f.name)
	}
	stale := slices.DeleteFunc(m.Plots, func(name string) bool { return among(names, name) })
	m.Plots = slices.Concat(names, stale)
	if err := m.update(dir); err != nil {
		return err
	}
	if err := writePlots(plots, files); err != nil {
		return err
	}
	m.Plots = names
	return atomicfile.Remove(plots, stale...)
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
