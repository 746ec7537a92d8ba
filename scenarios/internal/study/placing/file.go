package placing

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// table returns a placement in the form that ReadFile reads.
func (instance *Instance) table(stored placement.Placement) report.Table {
	t := report.Table{Header: []string{"surrogate", "router", "object"}}
	for i, router := range instance.Routers {
		for _, k := range stored[i] {
			t.Rows = append(t.Rows, []string{strconv.Itoa(i), router, instance.Site.Name(k)})
		}
	}
	return t
}

// ReadFile reads cdn.placement_file: a CSV file with a row for each copy.
func ReadFile(in *inputs.Builder, instance *Instance) (placement.Placement, error) {
	const key = "cdn.placement_file"
	if in.CDN.PlacementFile == "" {
		return nil, in.Errorf("cdn.placement",
			"file needs %s; name a CSV file with the columns surrogate and object", key)
	}
	surrogates := inputs.NumberNames("surrogate", len(instance.Routers), strconv.Itoa)
	routers := inputs.NumberNames("surrogate at router", len(instance.Routers),
		func(i int) string { return instance.Routers[i] })
	objects := inputs.NumberNames("object", instance.Site.Objects(), instance.Site.Name)
	stored := make(placement.Placement, len(instance.Problem.Capacity))
	instance.Pinned = map[Replica]bool{}
	err := in.ReadCSV(key, in.CDN.PlacementFile, [][]string{{"object"}, {"surrogate", "router"}},
		func(row inputs.CSVRow) error {
			column, holders := "surrogate", surrogates
			if !row.Has(column) {
				column, holders = "router", routers
			}
			holder, holderErr := holders.Find(row.Cell(column))
			if holderErr == nil && column == "router" &&
				slices.Index(instance.Routers, instance.Routers[holder]) != holder {
				holderErr = errors.New("several surrogates share that router; use the column surrogate")
			}
			object, objectErr := objects.Find(row.Cell("object"))
			var pinErr error
			if pin := row.Cell("pinned"); pin != "" {
				instance.Pinned[Replica{holder, object}], pinErr = keys.ParseBool(pin)
			}
			stored[holder] = append(stored[holder], object)
			return cmp.Or(holderErr, objectErr, pinErr)
		})
	if err != nil {
		return nil, err
	}
	if len(slices.Concat(stored...)) == 0 {
		in.Warnf("%s lists no copies, so nothing is placed", in.CDN.PlacementFile)
	}
	for i := range instance.Routers {
		slices.Sort(stored[i])
		stored[i] = slices.DeleteFunc(slices.Compact(stored[i]), func(k int) bool {
			return instance.Problem.Origin[k] == i
		})
		if size, room := instance.Bytes(stored[i]), instance.Problem.Capacity[i]; size > room {
			return nil, in.Errorf(key,
				"surrogate %d is given %s bytes and has room for %s; raise cdn.storage or, if the "+
					"site is generated, keep the seed and make one repeat, since each repeat draws new sizes",
				i, input.Count(size), input.Count(room))
		}
	}
	return stored, nil
}
