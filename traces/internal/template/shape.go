package template

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A shape is what a variable's values look like.
type shape uint8

const (
	// These end where the text after them first comes.
	word shape = iota
	number
	status
	query
	// These may hold that text.
	anyText
	moment
	client
	host
	path
)

// longestTime bounds a time, in bytes.
const longestTime = 64

// mayGoOn reports whether a value could be the start of a longer one.
func (v *variable) mayGoOn(value []byte) bool {
	switch v.shape {
	case moment:
		return len(value) < longestTime
	case client, host:
		return bytes.Count(value, []byte(" ")) == bytes.Count(value, []byte(", "))
	}
	return v.shape >= anyText
}

// shapes has the variables that are not plain words. Those that start with _ are for the
// lines of vendors, and are not used.
var shapes = map[shape]string{
	number:  "body_bytes_sent bytes_sent bytes size port remote_port request_length object_size _number",
	status:  "status",
	query:   "args query_string is_args",
	anyText: "request remote_user _text",
	moment:  "time_local time_iso8601 msec " + timePart,
	client:  "remote_addr realip_remote_addr proxy_add_x_forwarded_for http_x_forwarded_for",
	host:    "host http_host",
	path:    "uri request_uri document_uri",
}

// headers start the variables that hold what a client or another server wrote.
var headers = []string{"http_", "sent_http_", "upstream_", "cookie_", "geoip"}

func newVariable(name, written string) variable {
	v := variable{name: cmp.Or(name, fields.Unused), written: written}
	if slices.ContainsFunc(headers, func(start string) bool { return strings.HasPrefix(name, start) }) {
		v.shape = anyText
	}
	for s, names := range shapes {
		if slices.Contains(strings.Fields(names), name) {
			v.shape = s
		}
	}
	switch {
	case name == "time_local":
		v.blanks = 1
	case name == "request":
		v.blanks = 2
	case name == "_host":
		v.name = fields.Unnamed + "in braces"
	case strings.HasPrefix(name, "time_taken"):
		v.shape = number
	case strings.HasPrefix(name, "_"):
		v.name = fields.Unused
	}
	return v
}

// fits reports whether a value could be the variable's.
func (v *variable) fits(value []byte) bool {
	if v.choices != nil {
		return slices.Contains(v.choices, string(value))
	}
	switch v.shape {
	case number:
		whole, fraction, _ := bytes.Cut(bytes.TrimLeft(value, "+-"), []byte("."))
		return digits.All(whole) && digits.All(fraction)
	case status:
		return len(value) == 3 && digits.All(value) || slices.Contains([]string{"-", "-1", "0"}, string(value))
	case moment:
		return len(value) <= longestTime
	case client:
		return isClients(value)
	case host:
		return len(value) == 0 || fields.IsHost(value)
	case anyText: // a list goes on after its comma
		return v.quoted || !bytes.HasSuffix(value, []byte(","))
	}
	return true
}

// isClients reports whether a value is one host, or a list of them.
func isClients(value []byte) bool {
	for item := range bytes.SplitSeq(value, []byte(",")) {
		if item = bytes.TrimPrefix(item, []byte(" ")); !fields.IsHost(item) && string(item) != "unix:" {
			return len(value) == 0
		}
	}
	return true
}
