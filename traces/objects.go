package traces

import (
	"bytes"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// hostMark parts a host from a target in an object's key. No target has one.
const hostMark = "\n"

// An objectIndex numbers objects by host, path and query, whether a log has the host in a
// field of its own or in a URL. Schemes, ports and letter case do not tell hosts apart.
type objectIndex struct {
	objects *numbering
	oneHost bool     // the user wants hosts to be ignored
	hosts   []string // the first two
	// An object that first came as a URL keeps that name. Per object, as far as the last
	// such, originOf has 0 or else 1 more than the number of what stood before its path.
	origins  *numbering
	originOf []int32
	// apart is whether a host has come in a field of its own.
	apart bool

	key []byte
}

func newObjectIndex(limits limits) objectIndex {
	return objectIndex{objects: newNumbering("objects", limits), origins: newNumbering("hosts", limits)}
}

// cutURL splits a target that is a URL before its path. For any other, origin is nil.
func cutURL(e *formats.Entry) (origin, path []byte) {
	rest, isURL := bytes.CutPrefix(e.Target, []byte("http"))
	if !isURL || e.Verbatim {
		return nil, e.Target
	}
	rest, isURL = bytes.CutPrefix(bytes.TrimPrefix(rest, []byte("s")), []byte("://"))
	slash := bytes.IndexByte(rest, '/')
	if !isURL || slash <= 0 {
		return nil, e.Target
	}
	at := len(e.Target) - len(rest) + slash
	return e.Target[:at], e.Target[at:]
}

// keyOf identifies an entry's object. The first host goes without saying, so that a log of
// one site names its objects by their targets.
func (x *objectIndex) keyOf(e *formats.Entry) []byte {
	host := e.Host
	origin, path := cutURL(e)
	if origin != nil {
		host = origin[bytes.IndexByte(origin, ':')+len("://"):]
	}
	if len(host) == 0 || x.oneHost {
		return path
	}
	x.apart = x.apart || origin == nil
	if colon := bytes.LastIndexByte(host, ':'); colon > 0 && digits.Value(host[colon+1:], math.MaxUint16) >= 0 {
		host = host[:colon]
	}
	if len(x.hosts) > 0 && (string(host) == x.hosts[0] || strings.EqualFold(string(host), x.hosts[0])) {
		return path
	}
	if len(x.hosts) < 2 {
		if x.hosts = append(x.hosts, string(bytes.ToLower(host))); len(x.hosts) == 1 {
			return path
		}
	}
	x.key = append(append(append(x.key[:0], bytes.ToLower(host)...), hostMark...), path...)
	return x.key
}

func (x *objectIndex) objectOf(e *formats.Entry) (int32, error) {
	known := len(x.objects.names)
	k, err := x.objects.of(x.keyOf(e))
	if err != nil || int(k) < known {
		return k, err
	}
	if origin, _ := cutURL(e); origin != nil {
		var number int32
		number, err = x.origins.of(origin)
		x.originOf = append(append(x.originOf, make([]int32, known-len(x.originOf))...), number+1)
	}
	return k, err
}

// objectNames returns the targets as first written, each after its host if there are several.
func (x *objectIndex) objectNames() []string {
	if len(x.hosts) < 2 && x.originOf == nil {
		return x.objects.names
	}
	names := make([]string, len(x.objects.names))
	for k, key := range x.objects.names {
		host, path, found := strings.Cut(key, hostMark)
		if !found {
			path = key
		}
		switch {
		case k < len(x.originOf) && x.originOf[k] > 0:
			names[k] = x.origins.names[x.originOf[k]-1] + path
		case found:
			names[k] = joinHost(host, path)
		case len(x.hosts) > 1:
			names[k] = joinHost(x.hosts[0], path)
		default:
			names[k] = path
		}
	}
	return names
}

func joinHost(host, target string) string {
	if strings.HasPrefix(target, "/") {
		return host + target
	}
	return host + " " + target
}
