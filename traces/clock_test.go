package traces

import (
	"strings"
	"testing"
)

func TestTimesInTables(t *testing.T) {
	const minute = "0 c a 1; 60 c a 1"
	for _, c := range []struct{ header, first, second, format, want string }{
		{"time", "1710417600000", "1710417660000", "", minute},
		{"time", "1710417600000000", "1.71041766e15", "", minute},
		{"time", "1.710.417.600", "1 710 417 660", "", minute},
		{"time", "0", "60000", "ms", minute},
		{"Time (ms)", "0", "60000", "", minute},
		{"time", "2min", "180 s", "", minute},
		{"time", "23:59:30", "00:00:30", "", minute},
		{"time", "2024-03-14 07:00:00 EST", "2024-03-14 13:01:00 CET", "", minute},
		{"time", "45365,5", "45365,5006944444", "days", minute},
		{"time", "45365,5", "45365,5006944444", "", "f:2: the times could be seconds or a spreadsheet's"},
		{"time", "12/03/2024 23:59", "13/03/2024 00:00", "", minute},
		{"time", "03/12/2024 23:59", "03/13/2024 00:00", "", minute},
		{"time", "01/02/2024 23:59", "02/02/2024 00:00", "day-first", minute},
		{"time", "01/02/2024 23:59", "02/02/2024 00:00", "", `f:2: "01/02/2024 23:59" could have its day or its month first; give the time format`},
		{"time", "13/02/2024 23:59", "02/14/2024 00:00", "", "f:3: \"02/14/2024 00:00\" has its day and month in another order"},
		{"time", "2024-02-30 12:00", "2024-03-01 12:00 IST", "", `f:2: "2024-02-30 12:00" is not a time`},
		{"time", "1,234", "2,345", "", `f:2: "1,234" is ambiguous`},
	} {
		content := c.header + ";client;object;size\n" + c.first + ";c;a;1\n" + c.second + ";c;a;1\n"
		if got := outcome(Reader{TimeFormat: c.format}, content); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q: got %s, want %s", content, got, c.want)
		}
	}
}
