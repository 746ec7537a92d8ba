package config

import (
	"strconv"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/webgraph"
)

// Site is the objects, their sizes and the links between them.
type Site struct {
	File      keys.FilePath `key:"file" excludes:"generate" label:"Site" doc:"The links between objects, in any of the formats of docs/reference/formats.md, to use in place of generate."`
	Format    string        `key:"format" choices:"@site" when:"file" doc:"The file's format; by default it is recognised from the content."`
	SizesFile keys.FilePath `key:"sizes_file" when:"file" label:"Sizes of the site" doc:"An object's name and its bytes on each line. Without sizes here or in the file, they are drawn."`
	TotalSize keys.ByteSize `key:"total_size" default:"1022MB" range:"1B..1000TB" when:"file" label:"Size of the site" doc:"What the sizes drawn for the file's objects add up to."`
	Generate  SiteGenerator `key:"generate" when:"file=" label:"Site"`
	Sizes     SizeLaw       `key:"sizes" when:"file site.generate.model=rmat"`
}

// A SiteGenerator makes a site where there is no file.
type SiteGenerator struct {
	Model     string        `key:"model" default:"rmat" choices:"rmat|uniform|unit" kind:"model" label:"Site" doc:"R-MAT links, with quadrant chances 0.45, 0.15, 0.15 and 0.25, and log-t sizes; no links and uniform sizes; or no links and a size of 1."`
	Objects   int           `key:"objects" default:"3000" range:"1..10000000" label:"Objects" doc:"Number of objects."`
	Links     int           `key:"links" range:"0..100000000" when:"model=rmat" label:"Links between objects" doc:"Number of links; by default ten per object, and at most a quarter of those possible."`
	TotalSize keys.ByteSize `key:"total_size" default:"1022MB" range:"1B..1000TB" when:"model=rmat" label:"Size of the site" doc:"What the objects' sizes add up to."`
	MinSize   keys.ByteSize `key:"min_size" default:"1B" range:"1B..100GB" when:"model=uniform" label:"Smallest size" doc:"Least size of an object."`
	MaxSize   keys.ByteSize `key:"max_size" default:"100B" range:"1B..100GB" when:"model=uniform" label:"Largest size" doc:"Greatest size of an object."`
}

// A SizeLaw is the distribution from which sizes are drawn.
type SizeLaw struct {
	Sigma float64 `key:"sigma" default:"1.06" range:"0.001..10" label:"Spread of sizes" doc:"Spread σ of the log-t law of sizes, which are then scaled to the total."`
}

func defaultLinks(s *Settings) string {
	objects := s.Site.Generate.Objects
	return strconv.Itoa(min(10*objects, objects*(objects-1)/4))
}

// Model returns the law as package webgraph takes it.
func (l SizeLaw) Model() webgraph.LogT {
	law := webgraph.DefaultLogT()
	law.Sigma = l.Sigma
	return law
}
