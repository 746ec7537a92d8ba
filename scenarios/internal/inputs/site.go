package inputs

import (
	"slices"

	"github.com/cdnlab/cdnlab/webgraph"
)

// BuildSite returns the run's site, with sizes.
func (in *Builder) BuildSite() (*webgraph.Site, error) {
	if in.Workload.File != "" {
		log, err := in.readLog()
		if err != nil {
			return nil, err
		}
		return log.Site(), nil
	}
	key, build := "site.generate", in.GenerateSite
	if in.Site.File != "" {
		key, build = "site.file", in.readSite
	}
	site, err := in.Shared.sites.get(in.Fingerprint("site"), build)
	if err != nil {
		return nil, in.Errorf(key, "%v", err)
	}
	if _, given := in.Given("site.total_size"); given && in.Site.File != "" &&
		site.Bytes() != int64(in.Site.TotalSize) {
		in.WarnAtf("site.total_size", "set aside: the file gives its objects' sizes")
	}
	if in.Site.File != "" && in.Chosen("site.sizes.sigma") {
		if file, err := in.Shared.Files.Site(in.Site); err == nil && file.Site.Bytes() > 0 {
			in.WarnAtf("site.sizes.sigma", "set aside: the file gives its objects' sizes")
		}
	}
	return site, nil
}

// GenerateSite makes the site that site.generate describes.
func (in *Builder) GenerateSite() (*webgraph.Site, error) {
	g, rmat := in.Site.Generate, webgraph.DefaultRMAT()
	if g.Model == "unit" {
		return webgraph.New(slices.Repeat([]int64{1}, g.Objects), nil)
	}
	if g.Model == "uniform" {
		return webgraph.Uniform{
			Objects: g.Objects, MinSize: int64(g.MinSize), MaxSize: int64(g.MaxSize),
		}.Generate(in.Streams().Stream("site"))
	}
	rmat.Objects, rmat.Links = g.Objects, g.Links
	rmat.TotalSize, rmat.Sizes = int64(g.TotalSize), in.Site.Sizes.Model()
	return rmat.Generate(in.Streams().Stream("site"))
}

func (in *Builder) readSite() (*webgraph.Site, error) {
	file, err := in.Shared.Files.Site(in.Site)
	if err != nil {
		return nil, err
	}
	site := file.Site
	if site.Bytes() > 0 {
		return site, nil
	}
	sizes, err := in.Site.Sizes.Model().Sizes(site.Objects(), int64(in.Site.TotalSize),
		in.Streams().Stream("site"))
	if err != nil {
		return nil, err
	}
	return site.WithSizes(sizes)
}
