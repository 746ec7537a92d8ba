package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"strconv"
	"strings"
	"unicode"
)

// A Page is the report of a study. Empty parts are left out.
type Page struct {
	Title string
	// Answer opens the page: the finding in a sentence.
	Answer string
	// Basis says what the answer rests on.
	Basis string
	// Claims has a row for each stated claim: the claim first, its verdict last.
	Claims Table
	// Figures stand before the table, and Details after it. Neighbours with one
	// Title share a section, in which all but the first are folded away.
	Figures, Details []Figure
	// Table has the main results. FullTable, if any, is folded away below it.
	Table, FullTable Table
	// TableNote says how to read the tables.
	TableNote             string
	Warnings, Assumptions []string
	// Files says what the tables beside the page hold.
	Files []string
	// Links are the relative paths of files beside the page. Where a caption, a note or
	// a list names one, it is a link.
	Links []string
	// Unfinished lists the runs without a result. Any mark the page as partial.
	Unfinished []string
	// Command, Scenario and Inputs are what it takes to repeat the study.
	Command, Scenario string
	Inputs            []string
}

// A list shows its first items, folds away those after, and counts the rest.
const openItems, maxItems = 10, 500

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"fold": fold, "rows": Table.pageRows, "tone": tone, "tally": tally, "linked": linker(nil),
	"isLong": func(rows [][]string) bool { return len(rows) > openItems },
	"last":   func(row []string) int { return len(row) - 1 },
}).Parse(pageSource))

// HTML returns the page as one file, which forbids the browser to load anything else.
func (p Page) HTML() ([]byte, error) {
	sections, colours, err := drawSections(p.Figures, p.Details)
	if err != nil {
		return nil, err
	}
	// A browser hashes text with LF line ends, whatever a checkout made of them.
	style, script := plainText(pageStyle+darkRules(colours)), plainText(pageScript)
	var b bytes.Buffer
	page := template.Must(pageTemplate.Clone()).Funcs(template.FuncMap{"linked": linker(p.Links)})
	err = page.Execute(&b, map[string]any{
		"Page": p, "Before": sections[0], "After": sections[1], "Style": template.CSS(style), "Script": template.JS(script),
		"Policy": fmt.Sprintf("default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'", hashSource(style), hashSource(script)),
	})
	if err != nil {
		return nil, err
	}
	return []byte(plainText(b.String())), nil
}

// hashSource is how a Content-Security-Policy allows one inline text.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// plainText returns valid UTF-8 with no control characters but tabs and LF.
func plainText(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) {
			return unicode.ReplacementChar
		}
		return r
	}, strings.ReplaceAll(text, "\r\n", "\n"))
}

type foldedList struct {
	Open, Folded []string
	LeftOut      int
}

func fold(items []string) foldedList {
	open, kept := min(len(items), openItems), min(len(items), maxItems)
	return foldedList{items[:open], items[open:kept], len(items) - kept}
}

// tone returns the class of a word that passes judgement, or "".
func tone(word string) string {
	return map[string]string{"holds": "good", "better": "good", "fails": "bad", "worse": "bad", "unclear": "open", "same": "open", "negligible": "open", "lower": "open", "higher": "open", "baseline": "plain"}[word]
}

type verdictCount struct {
	Verdict string
	Count   int
}

// tally counts the claims with each verdict.
func tally(claims [][]string) (counts []verdictCount) {
	for _, verdict := range []string{"holds", "fails", "unclear"} {
		n := 0
		for _, row := range claims {
			if len(row) > 0 && row[len(row)-1] == verdict {
				n++
			}
		}
		if n > 0 {
			counts = append(counts, verdictCount{verdict, n})
		}
	}
	return counts
}

// A pageCell is a cell of a table, taken apart for a page.
type pageCell struct {
	Text, Interval string
	Label          bool
	Tone           string
	Order          string // the number by which a label sorts
}

func (t Table) pageRows() [][]pageCell {
	rows := make([][]pageCell, len(t.Rows))
	for r, row := range t.Rows {
		for i, text := range row {
			cell := pageCell{Text: text, Label: i < t.Labels}
			if !cell.Label {
				cell.Text, cell.Interval, _ = strings.Cut(text, " ± ")
				cell.Tone = tone(text)
			} else if number, ok := t.Numbers[i][text]; ok {
				cell.Order = strconv.FormatFloat(number, 'f', -1, 64)
			}
			rows[r] = append(rows[r], cell)
		}
	}
	return rows
}
