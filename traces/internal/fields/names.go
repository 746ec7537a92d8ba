package fields

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/internal/sizefile"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// MaxNesting is the depth to which objects are searched for fields.
const MaxNesting = 8

// Names that a format gives to fields of its own.
const (
	// Unused is a field that has no role.
	Unused = "_"
	// Unnamed starts the name of one whose values alone may give it a role.
	Unnamed = "field "
)

// A vocabulary is how vendors name the field of one role. Names are folded, with the path
// of a nested field run together, and the best come first.
type vocabulary struct {
	usual string // names that mean the role, unless the values disagree
	words string // a name that has one of these words means it if the values leave no doubt
	loose string // names that mean it if the values agree, and nothing better is there
	never string // words that rule out a name that is not a usual one
}

// behind are the words for what lies behind the server, and for the headers of a message.
const behind = "upstream origin backend target header headers "

// vocabularies have the names of the W3C format, nginx, Caddy, Traefik, Envoy, Cloudflare,
// Fastly, Akamai, Heroku, the three large clouds, the Elastic Common Schema and published
// traces. To read another vendor's fields, add its names here.
var vocabularies = [roles]vocabulary{
	Date: {usual: "date day"},
	Time: {
		usual: `exacttime edgestarttimestamp msec startutc starttime timestamp timeiso8601 timelocal ts
			datetime unixtime epoch time relativeunix reqtime arrivaltime arrival edgeendtimestamp t
			optime clocktime`,
		words: "time timestamp date datetime ts when at start",
		never: behind + "modified expires expiry ingest ingestion",
	},
	Object: {
		usual: `object objectid objid cachekey hashedpathquery hashedhostpathquery requesturi
			clientrequesturi csuri requesturl urloriginal request requestline csuristem uristem url uri
			urlpath requestpath clientrequestpath path target resource key contentid fileid filename file
			page item obj`,
		words: "url uri path object obj asset",
		loose: "content video videoid photoid itemid keyid block blockid lbn lba id",
		never: behind + "referer referrer ref redirect location log source route template query agent size type",
	},
	Query: {usual: `csuriquery uriquery urlquery querystring querystr query args requestquery
		clientrequestquery uriparam`, words: "query querystring args params", never: behind + "referer referrer"},
	Total: {usual: "totalsize objectsize objsize contentrange senthttpcontentrange"},
	Size: {
		usual: `size bodybytessent edgeresponsebodybytes responsebodybytes responsebodysize
			downstreamcontentsize scbytes edgeresponsebytes responsesize responsebytes respbytes bytessent
			sentbytes bytes filesize contentsize valuesize`,
		words: "bytes byte size length len written",
		never: behind + "request req cs received recv read in input key overhead uncompressed ssl tls",
	},
	RangeEnd: {usual: "rangeend scrangeend"},
	Method: {
		usual: "method csmethod requestmethod clientrequestmethod httpmethod verb",
		words: "method verb",
		loose: "op operation optype command cmd",
		never: behind,
	},
	Status: {
		usual: `scstatus edgeresponsestatus downstreamstatus elbstatuscode statuscode responsestatus
			responsecode httpstatuscode httpstatus httpcode status response code`,
		words: "status code",
		never: behind + "cache error bytes size length len port ms time ttl id count",
	},
	Client: {
		usual: `client clientip cip clienthost clientaddr clientaddress clientid remoteaddr remoteip
			remotehost remoteaddress remote downstreamremoteaddress sourceip sourceaddress srcip ip
			ipaddress cdns`,
		words: "client cli remote src source requester caller visitor viewer",
		loose: "userid user",
		never: behind + "server s edge local dst dest destination host hostname authority node pod",
	},
	Host: {
		usual: `vhost virtualhost xhostheader cshost clientrequesthost requesthost reqhost httphost
			hostheader urldomain authority`,
		words: "host hostname domain vhost site server",
		never: "upstream origin backend referer referrer client remote source",
		loose: "host servername domain domainname hostname ssitename bucket bucketname csbucket",
	},
	Cache: {
		usual: `cachestatus cachecachestatus upstreamcachestatus xedgeresulttype xcache responsestate
			cacheresult cachehit cachehits hit`,
		never: "origin backend",
	},
	Site: {
		usual: "pop xedgelocation edgelocation edgecolocode colo edgepop serverdatacenter datacenter",
		loose: "site",
	},
	Taken: {
		usual: "taken timetaken requesttime totaltime",
		words: "duration latency elapsed taken service responsetime",
		never: behind + "connect tls ssl first",
	},
	Country:   {usual: "country", words: "country", never: elsewhere},
	City:      {usual: "city", words: "city", never: elsewhere},
	Latitude:  {words: "latitude lat", never: elsewhere},
	Longitude: {words: "longitude lon lng long", never: elsewhere},
	Count:     {usual: "opcount"},
}

// elsewhere are the words for a place that is not the client's.
const elsewhere = behind + "server edge pop colo destination dst"

// sureObjects are names that can mean nothing else, whatever the values.
var sureObjects = strings.Fields("object objectid objid cachekey hashedpathquery hashedhostpathquery")

// forwardedNames end the names of the headers in which a proxy names the client.
var forwardedNames = strings.Fields("forwardedfor xff fwd trueclientip connectingip realip")

// The units that may end the name of a column, as in "time (ms)" or size_kB.
var (
	timeSuffixes = map[string]int64{
		"s": 1e6, "sec": 1e6, "secs": 1e6, "seconds": 1e6, "ms": 1e3, "millis": 1e3, "milliseconds": 1e3,
		"us": 1, "µs": 1, "micros": 1, "microseconds": 1, "min": 60e6, "minutes": 60e6,
		"ns": nanoseconds, "nanos": nanoseconds, "nanoseconds": nanoseconds,
		"h": 3600e6, "hours": 3600e6, "utc": 0, "gmt": 0,
	}
	suffixes = [roles]map[string]int64{
		Time: timeSuffixes, Taken: timeSuffixes, Size: sizefile.ColumnUnits, Total: sizefile.ColumnUnits,
	}
)

const nanoseconds = int64(clock.Nanoseconds)

// UnitNamed returns the unit of a role that a word names, as in a row of units.
func UnitNamed(r Role, word string) (unit int64, ok bool) {
	unit, ok = suffixes[r][Fold(word)]
	return unit, ok
}

// runs returns the runs of letters and digits in a name.
func runs(name string) []string {
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Fold returns the letters and digits of a name, in lower case.
func Fold(name string) string { return strings.ToLower(strings.Join(runs(name), "")) }

// wordsOf returns the words of a name in lower case: httpURLPath has http, url and path.
// Each run of letters is among them too, for those that run their words together.
func wordsOf(name string) (words []string) {
	for _, run := range runs(name) {
		letters, start := []rune(run), 0
		for i := 1; i < len(letters); i++ {
			lowerNext := i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if unicode.IsUpper(letters[i]) && (!unicode.IsUpper(letters[i-1]) || lowerNext) {
				words, start = append(words, strings.ToLower(string(letters[start:i]))), i
			}
		}
		if start > 0 {
			words = append(words, strings.ToLower(run))
		}
		words = append(words, strings.ToLower(string(letters[start:])))
	}
	return words
}

// unitEnding returns the unit of a role that is the last word of a name, or 0.
func unitEnding(r Role, name string) int64 {
	for _, words := range [][]string{runs(strings.ToLower(name)), wordsOf(name)} {
		if len(words) < 2 {
			continue
		}
		if unit, ok := suffixes[r][words[len(words)-1]]; ok {
			return unit
		}
	}
	return 0
}

// spellingsOf returns a name folded, and then without each of the objects that
// it is nested in: request.uri is also uri. Headers are never taken for fields,
// nor a request's size for its reply's.
func spellingsOf(name string) []string {
	spellings := []string{Fold(name)}
	for len(spellings) < MaxNesting {
		outer, inner, nested := strings.Cut(name, ".")
		if !nested || hidesInner(Fold(outer), Fold(inner)) {
			break
		}
		spellings, name = append(spellings, Fold(inner)), inner
	}
	return spellings
}

var sizeOfRequest = regexp.MustCompile(`^(body|content)?(size|bytes)`)

func hidesInner(outer, inner string) bool {
	switch outer {
	case "upstream", "origin", "agent", "log", "tls", "error", "user", "kubernetes", "container", "server":
		return true
	case "request", "req":
		return sizeOfRequest.MatchString(inner)
	}
	return strings.Contains(outer, "header")
}
