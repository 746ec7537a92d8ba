package responsetime

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/placing"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/webgraph"
)

// emptyStores returns each surrogate's store with all its storage as a cache.
func emptyStores(in *inputs.Builder, site *webgraph.Site, surrogates int) ([]surrogate.Store, error) {
	if surrogates == 0 {
		return nil, nil
	}
	policy, err := in.Shared.Methods.Cache(cmp.Or(in.CDN.Cache, "lru"))
	stores := slices.Repeat([]surrogate.Store{{CacheBytes: placing.Storage(in, site), Cache: policy}},
		surrogates)
	if err != nil || in.CDN.SurrogateFile == "" {
		return stores, err
	}
	numbers := inputs.NumberNames("surrogate", surrogates, strconv.Itoa)
	columns := [][]string{{"surrogate"}, {"storage", "cache"}}
	return stores, in.ReadCSV("cdn.surrogate_file", in.CDN.SurrogateFile, columns,
		func(row inputs.CSVRow) error {
			i, err := numbers.Find(row.Cell("surrogate"))
			var storageErr, cacheErr error
			if text := row.Cell("storage"); text != "" {
				var storage config.StorageSize
				storageErr = storage.Parse(&keys.Node{Kind: keys.ScalarNode, Text: text})
				stores[i].CacheBytes = storage.Bytes(site.Bytes())
			}
			if name := row.Cell("cache"); name != "" {
				stores[i].Cache, cacheErr = in.Shared.Methods.Cache(name)
			}
			return errors.Join(err, storageErr, cacheErr)
		})
}
