package units

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// ParseStatuses reads HTTP statuses with commas or blanks between them, at least one.
func ParseStatuses(text string) (statuses []int, err error) {
	const form = "list some from 100 to 599, such as 200,206,304"
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		status, err := strconv.Atoi(word)
		if err != nil || status < 100 || status > 599 {
			return nil, fmt.Errorf("%.20q is not an HTTP status; %s", word, form)
		}
		statuses = append(statuses, status)
	}
	if statuses == nil {
		return nil, errors.New("no status is given; " + form)
	}
	return statuses, nil
}
