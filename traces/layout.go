package traces

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/sizefile"
)

const columnsHint = "--columns time=NAME,object=NAME,size=NAME; workload.columns in a scenario"

// A role is what a column or field can mean.
type role int

const (
	timeRole role = iota
	dateRole
	clientRole
	objectRole
	queryRole
	hostRole
	sizeRole
	methodRole
	statusRole
	roles
)

var roleNames = []string{"time", "date", "client", "object", "query", "host", "size", "method", "status"}

// usualNames are folded, the best first. They are those of the W3C format, nginx,
// Caddy, Cloudflare, Traefik, Envoy, Google Cloud, the Elastic Common Schema and
// published traces. The path of a nested field is run together.
var usualNames = [roles][]string{
	timeRole: strings.Fields(`exacttime edgestarttimestamp msec startutc starttime timestamp timeiso8601 timelocal ts datetime
		unixtime epoch time relativeunix reqtime arrivaltime arrival edgeendtimestamp t`),
	dateRole: strings.Fields(`date day`),
	clientRole: strings.Fields(`client clientip cip clienthost clientaddr clientaddress clientid remoteaddr remoteip remotehost
		remoteaddress remote downstreamremoteaddress sourceip sourceaddress srcip ip ipaddress cdns userid user host hostname`),
	objectRole: strings.Fields(`object objectid objid requesturi clientrequesturi csuri requesturl urloriginal request requestline
		csuristem uristem url uri urlpath requestpath clientrequestpath path target resource key contentid fileid filename file
		page item hashedpathquery obj id`),
	queryRole: strings.Fields(`csuriquery uriquery urlquery querystring query args`),
	hostRole:  strings.Fields(`vhost virtualhost cshost clientrequesthost requesthost httphost urldomain authority host servername domain`),
	sizeRole: strings.Fields(`size objectsize objsize bodybytessent edgeresponsebodybytes responsebodybytes responsebodysize
		downstreamcontentsize scbytes edgeresponsebytes responsesize responsebytes respbytes bytessent sentbytes bytes filesize contentsize`),
	methodRole: strings.Fields(`method csmethod requestmethod clientrequestmethod httpmethod verb`),
	statusRole: strings.Fields(`scstatus edgeresponsestatus downstreamstatus statuscode responsestatus responsecode httpstatus
		httpcode status response code`),
}

// The units that may end the name of a column, as in "time (ms)" or size_kB.
var (
	timeSuffixes = map[string]int64{
		"s": 1e6, "sec": 1e6, "secs": 1e6, "seconds": 1e6, "ms": 1e3, "millis": 1e3, "milliseconds": 1e3,
		"us": 1, "µs": 1, "microseconds": 1, "ns": int64(nanosecond), "nanoseconds": int64(nanosecond),
		"min": 60e6, "minutes": 60e6, "h": 3600e6, "hours": 3600e6, "utc": 0, "gmt": 0,
	}
	suffixes = [roles]map[string]int64{timeRole: timeSuffixes, sizeRole: sizefile.ColumnUnits}
)

// words returns the runs of letters and digits in a name, in lower case.
func words(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func fold(name string) string { return strings.Join(words(name), "") }

// choices are the columns that the user chose.
type choices struct {
	columns [roles]string
	ignores [roles]bool
}

func parseChoices(text string) (c choices, err error) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		name, column, _ := strings.Cut(item, "=")
		r := role(slices.Index(roleNames, fold(name)))
		switch column = strings.TrimSpace(column); {
		case column == "":
			return c, fmt.Errorf("columns: %s names no column; write pairs such as time=ts,object=3", input.Quote(item))
		case r < 0:
			return c, fmt.Errorf("columns: %w", input.Unknown("role", strings.TrimSpace(name), roleNames))
		case c.columns[r] != "" || c.ignores[r]:
			return c, fmt.Errorf("columns: %s is chosen twice; keep one", roleNames[r])
		case column == "none":
			c.ignores[r] = true
		default:
			c.columns[r] = column
		}
	}
	return c, nil
}

// needNames reports whether the choices make no sense for fixed columns, of which
// only the client and host can be ignored.
func (c choices) needNames() bool {
	c.ignores[clientRole], c.ignores[hostRole] = false, false
	return c != choices{}
}

// A layout says which column has each role.
type layout struct {
	names  []string
	column [roles]int   // -1 for none
	unit   [roles]int64 // 0 if the name has none
	found  int          // roles that have a column
}

// layout finds the chosen columns among names, and then the usual ones.
func (c choices) layout(names []string) (l layout, err error) {
	l.names = names
	for r, chosen := range c.columns {
		if l.column[r] = -1; chosen != "" && err == nil {
			err = l.choose(role(r), chosen)
		}
	}
	if err != nil {
		return l, err
	}
	spellings := make([][]string, len(names))
	for i, name := range names {
		spellings[i] = spellingsOf(name)
	}
	for r := range roles {
		if l.column[r] < 0 && !c.ignores[r] {
			l.guess(r, spellings)
		}
		l.found += count(l.column[r] >= 0)
	}
	missing := "object"
	if l.column[timeRole] < 0 && l.column[dateRole] < 0 {
		missing = "time"
	} else if l.column[objectRole] >= 0 {
		return l, nil
	}
	return l, errors.New("no " + missing + " is found among " + input.Quote(strings.Join(names, ", ")) + "; choose the columns by name or number (" + columnsHint + ")")
}

func (l *layout) choose(r role, chosen string) error {
	i := slices.Index(l.names, chosen)
	if i < 0 {
		i = slices.IndexFunc(l.names, func(name string) bool { return fold(name) == fold(chosen) })
	}
	if n, err := strconv.Atoi(chosen); err == nil {
		if i = n - 1; n < 1 || n > len(l.names) {
			return fmt.Errorf("there is no column %d for the %s; choose from 1 to %d", n, roleNames[r], len(l.names))
		}
	}
	if i < 0 {
		return input.Unknown("column", chosen, l.names[:min(len(l.names), 100)])
	}
	if w := words(l.names[i]); len(w) > 1 {
		l.unit[r] = suffixes[r][w[len(w)-1]]
	}
	l.column[r] = i
	return nil
}

// spellingsOf returns a name folded, and then without each of the objects that
// it is nested in: request.uri is also uri. Headers are never taken for fields,
// nor a request's size for its reply's.
func spellingsOf(name string) []string {
	spellings := []string{fold(name)}
	for outer, inner, nested := strings.Cut(name, "."); nested && len(spellings) < maxNesting; outer, inner, nested = strings.Cut(inner, ".") {
		outer = fold(outer)
		if strings.Contains(outer, "header") || slices.Contains([]string{"upstream", "origin", "agent", "log", "tls", "error", "user"}, outer) ||
			slices.Contains([]string{"request", "req"}, outer) && slices.Contains(usualNames[sizeRole], fold(inner)) {
			break
		}
		spellings = append(spellings, fold(inner))
	}
	return spellings
}

// guess gives a role the free column with the best name, and of those the least nested.
func (l *layout) guess(r role, spellings [][]string) {
	for _, usual := range usualNames[r] {
		least := maxNesting
		for i, all := range spellings {
			for depth, spelling := range all[:min(least, len(all))] {
				rest, starts := strings.CutPrefix(spelling, usual)
				unit, isUnit := suffixes[r][rest]
				if starts && (rest == "" || isUnit && len(usual) > 2) && !slices.Contains(l.column[:], i) {
					l.column[r], l.unit[r], least = i, unit, depth
					break
				}
			}
		}
		if l.column[r] >= 0 {
			return
		}
	}
}
