package template

import (
	"errors"
	"regexp"
	"strings"
)

const (
	common   = `%h %l %u %t "%r" %>s %b`
	combined = common + ` "%{Referer}i" "%{User-Agent}i"`
)

// nicknames are the formats that nginx, Apache and GoAccess know by name.
var nicknames = map[string]string{
	"common": common, "combined": combined,
	"vhost_combined": "%v:%p " + combined, "vcombined": "%v:%p " + combined, "vcommon": "%v:%p " + common,
}

var (
	// keyword is what stands before the pattern in the configuration of nginx, Apache or lighttpd.
	keyword = regexp.MustCompile(`^(?:log_format\s+\S+(?:\s+escape=\w+)?|(?i:LogFormat|CustomLog\s+(?:"[^"]*"|\S+))|accesslog\.format\s*=)\s*`)
	// stringOrGap is a quoted string, or the blanks, comments and line breaks between two.
	stringOrGap = regexp.MustCompile(`^(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\(?s:.))*)"|\s+|#.*|\\\n)`)
	ending      = regexp.MustCompile(`^(;|[\w=! -]*$)`) // or Apache's nickname and condition
	escapes     = strings.NewReplacer(`\"`, `"`, `\'`, `'`, `\\`, `\`, `\t`, "\t", `\n`, "\n", "\\\n", "")
)

// patternOf takes the pattern out of a line of configuration.
func patternOf(line string) (string, error) {
	line = strings.Trim(line, " \r\n")
	rest := strings.TrimSpace(line)
	start := keyword.FindString(rest)
	rest = rest[len(start):]
	if pattern, known := nicknames[strings.ToLower(strings.TrimSuffix(rest, ";"))]; known {
		return pattern, nil
	}
	pattern, strung, rest := joinStrings(rest)
	// A bare pattern may have quotes of its own, as in "$host" "$status".
	isStrings := strung == 1 || strung > 1 && line[0] == '\''
	switch {
	case (start != "" && strung > 0 || isStrings) && ending.MatchString(rest):
		return escapes.Replace(pattern), nil
	case start == "":
		return escapes.Replace(line), nil
	case strung == 0 && !strings.ContainsAny(rest, `'" `):
		return strings.TrimSuffix(rest, ";"), nil
	}
	return "", errors.New("its quotes do not pair up; copy the whole directive as it stands in the configuration")
}

// joinStrings joins the quoted strings at the start of text, and counts them.
func joinStrings(text string) (joined string, count int, rest string) {
	var all strings.Builder
	for m := stringOrGap.FindStringSubmatch(text); m != nil; m = stringOrGap.FindStringSubmatch(text) {
		if text[0] == '\'' || text[0] == '"' {
			all.WriteString(m[1] + m[2])
			count++
		}
		text = text[len(m[0]):]
	}
	return all.String(), count, text
}
