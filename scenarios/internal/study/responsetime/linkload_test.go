package responsetime_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/sim"
)

// All answers cross the line. Each is ten segments, and comes with a SYN-ACK and about
// four bare packets.
const (
	oneWay = `
topology: {file: line.txt}
network: {link_rate: 2Mbit/s, link_delay: 1ms}
site: {generate: {model: uniform, objects: 20, min_size: 14600B, max_size: 14600B}}
workload: {generate: {requests: 2000, clients: 50, window: 200s, think: 10s}}
clients: {file: clients.txt}
origin: {nodes: [13]}
cdn: {policy: origin-only}`
	answerBits = 8 * (10*1502 + 50 + 4*42)
)

func playOneWay(t *testing.T, sets ...string) study.Result {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "clients.txt", "10\n")
	return scenariotest.Evaluate(t, responsetime.Study{}, scenariotest.Builder(t, oneWay, sets...))
}

func column(t *testing.T, result study.Result, table, name string) (values []float64) {
	for _, found := range result.Tables {
		for _, row := range found.Rows {
			if found.Name == table {
				x, err := strconv.ParseFloat(row[slices.Index(found.Header, name)], 64)
				if err != nil {
					t.Fatal(err)
				}
				values = append(values, x)
			}
		}
	}
	return values
}

func TestUtilisationCoversTheWorkloadsSpanAfterTheWarmUp(t *testing.T) {
	for _, model := range []string{"packet", "flow"} {
		for _, warmUp := range []sim.Time{0, 100 * sim.Second} {
			sets := []string{"network.model=" + model, "measure.interval=50s", "measure.warm_up=" + warmUp.String()}
			result := playOneWay(t, sets...)
			load, err := scenariotest.Builder(t, oneWay, sets...).BuildWorkload()
			if err != nil {
				t.Fatal(err)
			}
			var want, wantPeak float64
			var byInterval [4]float64
			requests, _ := load.Open()
			for r, err := requests.Next(); err == nil && r.Time < load.Span; r, err = requests.Next() {
				if r.Time >= warmUp {
					want += answerBits / 2e6 / (load.Span - warmUp).Seconds()
					byInterval[r.Time/(50*sim.Second)] += answerBits / 2e6 / 50
				}
			}
			wantPeak = slices.Max(byInterval[:])
			got := slices.Max(column(t, result, study.LinksTable, "utilisation"))
			peak := slices.Max(column(t, result, study.LinksTable, "peak_utilisation"))
			mapped := result.Networks["map"].Links[0].Load / 2
			if math.Abs(got/want-1) > 0.01 || math.Abs(peak/wantPeak-1) > 0.03 || math.Abs(mapped/want-1) > 0.01 {
				t.Errorf("%v: %v, on the map %v, at the peak %v; want %v and %v", sets, got, mapped, peak, want, wantPeak)
			}
		}
	}
}

// The link is full until long after the span, with a deep queue. Where all requests start
// at once, the span is too short to measure, and the meter runs on.
func TestAFullLinkHasAUtilisationOfOne(t *testing.T) {
	for _, model := range []string{"packet", "flow"} {
		for window, warmUp := range map[string]string{"10s": "1s", "1ms": "0"} {
			result := playOneWay(t, "network.model="+model, "network.queue=100000", "network.tcp.min_timeout=1min",
				"workload.generate={model: zipf, requests: 400, window: "+window+"}", "measure.warm_up="+warmUp)
			for _, name := range []string{"utilisation", "peak_utilisation"} {
				if got := slices.Max(column(t, result, study.LinksTable, name)); got < 0.98 || got > 1 {
					t.Errorf("%s, a window of %s: %s %v", model, window, name, got)
				}
			}
		}
	}
}

func TestReadingTheLinksChangesNoResult(t *testing.T) {
	for _, model := range []string{"network.model=packet", "network.model=flow"} {
		often := playOneWay(t, model, "measure.interval=30ms").Metrics["mean_response_s"]
		if seldom := playOneWay(t, model, "measure.interval=1h").Metrics["mean_response_s"]; often != seldom {
			t.Errorf("%s: a mean of %v against %v", model, often, seldom)
		}
	}
}

func TestEachKindOfAccessLinkHasALossAndAQueue(t *testing.T) {
	const cdn = "cdn={policy: uncooperative-pull, surrogates: [11], access: {rate: 5Mbit/s}}"
	for kind, section := range []string{"clients", "cdn", "origin"} {
		for _, key := range []string{"loss=1%", "queue=2"} {
			result := playOneWay(t, cdn, "network={link_rate: 1Gbit/s, queue: 1000}",
				"origin.access.rate=5Mbit/s", "clients.access.rate=2Mbit/s", section+".access."+key)
			drops := append([]float64{result.Metrics["client_access_drops"]},
				column(t, result, study.SurrogatesTable, "access_drops")...)
			want := make([]float64, 3)
			want[kind] = result.Metrics["drops"]
			if !slices.Equal(drops, want) || want[kind] == 0 {
				t.Errorf("%s.access.%s: drops %v, want %v", section, key, drops, want)
			}
		}
	}
}
