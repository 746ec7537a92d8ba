package traces

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// reasonNames gives each reason's key in Stats.Skipped and its words in a summary.
var reasonNames = [...]struct{ key, one, many string }{
	formats.Malformed:      {"malformed", "malformed", "malformed"},
	formats.CutShort:       {"cut_short", "cut short", "cut short"},
	formats.NotGet:         {"not_get", "not GET", "not GET"},
	formats.NotModified:    {"not_modified", "not modified", "not modified"},
	formats.Redirect:       {"redirect", "redirect", "redirects"},
	formats.PartialContent: {"partial_content", "partial", "partial"},
	formats.Failed:         {"error", "error", "errors"},
	formats.OtherStatus:    {"other_status", "of another status", "of another status"},
	formats.NoSize:         {"no_size", "without a size", "without a size"},
}

// tally counts a log's lines by what became of them.
type tally struct {
	lines          int64
	by             [len(reasonNames)]int64
	firstSkipped   string // its place
	firstMalformed string // words for its place, unless it is the first skipped
}

func (t *tally) add(why formats.Reason, s *source) {
	t.lines++
	t.by[why]++
	if why == formats.NotSkipped || t.by[why] > 1 {
		return
	}
	place := s.place()
	if t.firstSkipped = cmp.Or(t.firstSkipped, place); why == formats.Malformed && t.skipped() > 1 {
		t.firstMalformed = ", and first malformed at " + place
	}
}

func (t *tally) skipped() int64 { return t.lines - t.by[formats.NotSkipped] }

// unread counts the lines that did not parse.
func (t *tally) unread() int64 { return t.by[formats.Malformed] + t.by[formats.CutShort] }

// reasons returns the reasons that occurred, the commonest first.
func (t *tally) reasons() []formats.Reason {
	var found []formats.Reason
	for why, n := range t.by {
		if formats.Reason(why) != formats.NotSkipped && n > 0 {
			found = append(found, formats.Reason(why))
		}
	}
	slices.SortStableFunc(found, func(a, b formats.Reason) int { return cmp.Compare(t.by[b], t.by[a]) })
	return found
}

// summary describes the skipped lines, of which there is at least one.
func (t *tally) summary() string {
	var parts []string
	for _, why := range t.reasons() {
		words := reasonNames[why].many
		if t.by[why] == 1 {
			words = reasonNames[why].one
		}
		parts = append(parts, input.Count(t.by[why])+" "+words)
	}
	text := fmt.Sprintf("skipped %s of %s lines (%s); first at %s%s",
		input.Count(t.skipped()), input.Count(t.lines), strings.Join(parts, ", "), t.firstSkipped, t.firstMalformed)
	if t.by[formats.NotModified]+t.by[formats.PartialContent] > 0 {
		text += "; ranges and revalidations count with --statuses 200,206,304 (workload.statuses in a scenario)"
	}
	return text
}
