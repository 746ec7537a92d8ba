package inputs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// DescribeGraph tells a reader of the report what the generator or the files gave.
func (in *Builder) DescribeGraph(graph *topology.Graph) string {
	nodes, links := int64(graph.Nodes()), int64(len(graph.Links()))
	text := fmt.Sprintf("In the first repeat the topology has %s routers and %s links, a mean degree of %.2f.",
		input.Count(nodes), input.Count(links), graph.MeanDegree())
	if ases := int64(graph.ASes()); ases < nodes {
		text += fmt.Sprintf(" The routers belong to %s ASes.", input.Count(ases))
	}
	if joining := graph.JoiningLinks(); joining > 0 {
		text += fmt.Sprintf(" Of those links, %s were added to join its components.", input.Count(joining))
	}
	return strings.Join(slices.Concat([]string{text}, in.describeGraphFile(), in.describeSiteFile()), " ")
}

// describeGraphFile says how the topology's file was read, if there is one, and
// how many of the links in use take a default.
func (in *Builder) describeGraphFile() []string {
	if in.Topology.File == "" {
		return nil
	}
	file, err := in.Shared.Files.Graph(in.Topology)
	if err != nil {
		return nil // Routes has reported it
	}
	graph := file.Largest
	if in.Topology.Core {
		graph = graph.Core()
	}
	var texts []string
	rates, delays := graph.Gaps()
	if in.Uses("network.link_rate") {
		texts = append(texts,
			fmt.Sprintf("Links that take network.link_rate for want of their own: %s.", input.Count(rates)))
	}
	if in.Uses("network.link_delay") {
		texts = append(texts,
			fmt.Sprintf("Links that take network.link_delay for want of their own: %s.", input.Count(delays)))
	}
	return slices.Concat(texts, []string{"The file was read as " + file.Format + "."}, file.Assumed)
}

// describeSiteFile tells a reader of the report how the site's file was read,
// if one is in use.
func (in *Builder) describeSiteFile() []string {
	if in.Site.File == "" || !in.Uses("site.file") {
		return nil
	}
	file, err := in.Shared.Files.Site(in.Site)
	if err != nil {
		return nil // BuildSite has reported it
	}
	text := "The site's file was read as " + file.Format + ", with " +
		input.Count(file.Site.Objects()) + " objects."
	if file.Site.Bytes() == 0 {
		text += " It gives no sizes, so all are drawn."
	}
	return append([]string{text}, file.Assumed...)
}
