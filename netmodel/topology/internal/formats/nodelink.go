package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/gml"
)

// maxJSONBytes bounds a graph in JSON, which is parsed whole.
const maxJSONBytes = 64 << 20

type jsonObject = map[string]any

// readNodeLink is gml.Read for the JSON of networkx's node_link_data. D3, Cytoscape,
// graphology and vis.js write nearly the same.
func readNodeLink(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	text, err := readWhole(r, maxJSONBytes)
	if err != nil {
		return false, placedAt(name, nil, -1, err)
	}
	var graph jsonObject
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&graph); err != nil {
		offset := len(text)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = int(syntax.Offset)
		}
		return false, placedAt(name, text, offset, fmt.Errorf("the JSON is broken (%.100s); check that the file is whole", err.Error()))
	}
	if decoder.More() {
		return false, placedAt(name, text, int(decoder.InputOffset()),
			errors.New("more JSON follows the first object, as in a log; give one graph, with its nodes and links"))
	}
	for _, key := range []string{"elements", "graph"} {
		if inner, ok := graph[key].(jsonObject); ok && graph["nodes"] == nil {
			graph = inner
		}
	}
	return graph["directed"] == true, placedAt(name, nil, -1, visitNodeLink(graph, node, edge))
}

func visitNodeLink(graph jsonObject, node, edge func(*gml.Element) error) error {
	nodes, hasNodes := graph["nodes"].([]any)
	links, hasLinks := graph["links"].([]any)
	if !hasLinks {
		links, hasLinks = graph["edges"].([]any)
	}
	if !hasNodes || !hasLinks {
		return errors.New(`the JSON has no links: it needs a list "nodes", and a list "links" or "edges"; ` +
			"write it with networkx's node_link_data")
	}
	ids, known := make([]string, len(nodes)), map[string]bool{}
	for i, item := range nodes {
		a, err := attributesOf(item)
		if err == nil {
			ids[i] = cmp.Or(first(a, "id", "key", "name"), strconv.Itoa(i))
			known[ids[i]] = true
			err = node(&gml.Element{ID: ids[i], Attributes: a})
		}
		if err != nil {
			return fmt.Errorf("node %d of the list: %w", i+1, err)
		}
	}
	// D3 and networkx 1 give each end by its place in the list.
	byPlace := !slices.ContainsFunc(ids, isNumber)
	end := func(a map[string]string, names ...string) string {
		id := first(a, names...)
		for _, name := range names {
			delete(a, name)
		}
		if i, err := strconv.Atoi(id); err == nil && byPlace && !known[id] && i >= 0 && i < len(ids) {
			return ids[i]
		}
		return id
	}
	for i, item := range links {
		a, err := attributesOf(item)
		if err == nil {
			e := &gml.Element{Source: end(a, "source", "from", "src"), Target: end(a, "target", "to", "dst"), Attributes: a}
			if err = errNoEnds; e.Source != "" && e.Target != "" {
				err = edge(e)
			}
		}
		if err != nil {
			return fmt.Errorf("link %d of the list: %w", i+1, err)
		}
	}
	return nil
}

// attributesOf returns the plain values of a node or a link, by their names in lower case.
func attributesOf(item any) (map[string]string, error) {
	object, isObject := item.(jsonObject)
	if !isObject {
		return map[string]string{"id": textOf(item)}, nil
	}
	attributes := map[string]string{}
	for _, part := range []any{object["data"], object["attributes"], object["metadata"], object} {
		fields, _ := part.(jsonObject)
		if len(attributes)+len(fields) > gml.MaxAttributes {
			return nil, errTooManyAttributes
		}
		for _, name := range slices.Sorted(maps.Keys(fields)) {
			if text := textOf(fields[name]); text != "" {
				attributes[strings.ToLower(name)] = text
			}
		}
	}
	return attributes, nil
}

// textOf writes a value. A list is networkx's tuple, and an object is a node in full.
func textOf(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case jsonObject:
		return textOf(value["id"])
	case []any:
		parts := make([]string, len(value))
		for i, item := range value {
			parts[i] = textOf(item)
		}
		return strings.Join(parts, "_")
	}
	return fmt.Sprint(value)
}
