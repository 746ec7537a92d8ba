package clock

import (
	"time"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

const (
	clfDate = "02/Jan/2006"
	// CLFLayout is how the Common Log Format writes a time.
	CLFLayout = clfDate + ":15:04:05 -0700"
	// maxDates bounds the dates that a CLF remembers.
	maxDates = 10_000
)

// A CLF reads the times of the Common Log Format, faster than a Clock does. It remembers
// the last date, since most lines repeat it.
type CLF struct {
	date     [len(clfDate)]byte
	midnight int64                        // of date in UTC, as Unix time
	dates    map[[len(clfDate)]byte]int64 // earlier ones, for a log out of order
}

// Read returns false for a time in any other spelling.
func (p *CLF) Read(s []byte) (Stamp, bool) {
	if len(s) != len(CLFLayout) {
		return epaStamp(s)
	}
	if date := [len(clfDate)]byte(s); date != p.date || p.dates == nil {
		midnight, known := p.dates[date]
		if !known {
			day, err := time.Parse(clfDate, string(date[:]))
			if err != nil {
				return 0, false
			}
			if midnight = day.Unix(); p.dates == nil || len(p.dates) == maxDates {
				p.dates = map[[len(clfDate)]byte]int64{}
			}
			p.dates[date] = midnight
		}
		p.date, p.midnight = date, midnight
	}
	s = s[len(clfDate):] // ":15:04:05 -0700"
	if s[0] != ':' || s[3] != ':' || s[6] != ':' || s[9] != ' ' || (s[10] != '+' && s[10] != '-') {
		return 0, false
	}
	hour, minute, second := digits.Value(s[1:3], 23), digits.Value(s[4:6], 59), digits.Value(s[7:9], 60)
	zoneHour, zoneMinute := digits.Value(s[11:13], 23), digits.Value(s[13:15], 59)
	if min(hour, minute, second, zoneHour, zoneMinute) < 0 {
		return 0, false
	}
	zone := 3600*zoneHour + 60*zoneMinute
	if s[10] == '-' {
		zone = -zone
	}
	return Stamp(p.midnight+3600*hour+60*minute+second-zone) * Second, true
}

// epaStamp reads the DD:HH:MM:SS of the EPA's log, which is from August 1995 at
// four hours behind UTC.
func epaStamp(s []byte) (Stamp, bool) {
	if len(s) != len("DD:HH:MM:SS") || s[2] != ':' || s[5] != ':' || s[8] != ':' {
		return 0, false
	}
	day, hour, minute, second := digits.Value(s[:2], 31), digits.Value(s[3:5], 23), digits.Value(s[6:8], 59), digits.Value(s[9:], 60)
	moment := time.Date(1995, time.August, int(day), int(hour)+4, int(minute), int(second), 0, time.UTC)
	return Stamp(moment.UnixMicro()), min(day-1, hour, minute, second) >= 0
}
