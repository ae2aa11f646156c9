package main

import (
	"fmt"
	"math"

	"github.com/lpsweep/lpsweep/model"
)

const (
	hours   = 7 * 24
	reserve = 500     // MW that the plants keep free in every hour
	water   = 120_000 // MWh for the week
	co2Cap  = 700_000 // t
)

// zone is a part of the grid. Sizes are in MW; its weather comes lag hours after the first zone's.
type zone struct {
	name                       string
	peak, wind, solar, storage float64
	lag                        int
}

// plant is a power station that runs on demand.
type plant struct {
	kind, zone string
	capacity   float64 // MW
	ramp       float64 // MW per hour; 0 for no limit
	cost       float64 // EUR/MWh
	co2        float64 // t/MWh
}

var (
	zones = []zone{
		{"north", 1400, 3000, 0, 0, 0},
		{"west", 2300, 1600, 300, 300, 3},
		{"east", 2600, 700, 500, 0, 8},
		{"south", 3100, 200, 1500, 600, 11},
	}
	plants = []plant{
		{"hydro", "north", 1500, 0, 3, 0},
		{"biomass", "north", 600, 0, 110, 0},
		{"coal", "west", 1500, 300, 48, 0.78},
		{"coal", "east", 1600, 150, 16, 1.15},
		{"coal", "south", 1300, 200, 38, 0.92},
		{"gas", "west", 1800, 700, 54, 0.36},
		{"gas", "east", 1200, 500, 54, 0.39},
		{"gas", "south", 2400, 900, 54, 0.35},
		{"peaker", "west", 400, 0, 81, 0.56},
		{"peaker", "south", 700, 0, 81, 0.54},
	}
	lines = []struct {
		from, to string
		capacity float64
	}{{"north", "west", 1500}, {"north", "east", 1100}, {"west", "south", 1000}, {"east", "south", 1200}}
)

// week builds the model. It gathers the rows' terms as it adds the variables.
type week struct {
	model.Builder
	supply     map[string]*[hours][]model.Term // by zone
	running    [hours][]model.Term
	co2, water []model.Term
}

func dispatch() (*model.Model, error) {
	w := &week{Builder: model.Builder{Name: "dispatch", ObjectiveName: "cost"}, supply: map[string]*[hours][]model.Term{}}
	for _, z := range zones {
		w.supply[z.name] = new([hours][]model.Term)
	}
	capacity := 0.0
	for _, p := range plants {
		w.addPlant(p)
		capacity += p.capacity
	}
	for _, z := range zones {
		w.addWeather(z)
		w.addStorage(z)
	}
	for _, l := range lines {
		for h := range hours {
			flow := w.AddVariable(name("flow_"+l.from, l.to, h), 0, -l.capacity, l.capacity)
			w.feed(l.from, h, flow, -1)
			w.feed(l.to, h, flow, 1)
		}
	}
	for h := range hours {
		for _, z := range zones {
			demand := math.Round(z.peak * demandAt(h))
			w.AddRow(name("balance", z.name, h), demand, demand, w.supply[z.name][h])
		}
		w.AddRow(fmt.Sprintf("reserve_%03d", h), math.Inf(-1), capacity-reserve, w.running[h])
	}
	w.AddRow("water", math.Inf(-1), water, w.water)
	w.AddRow("co2", math.Inf(-1), co2Cap, w.co2)
	return w.Model()
}

func name(kind, zone string, hour int) string { return fmt.Sprintf("%s_%s_%03d", kind, zone, hour) }

func term(variable int, weight float64) model.Term {
	return model.Term{Index: variable, Weight: weight}
}

func (w *week) feed(zone string, hour, variable int, weight float64) {
	w.supply[zone][hour] = append(w.supply[zone][hour], term(variable, weight))
}

func (w *week) addPlant(p plant) {
	for h := range hours {
		output := w.AddVariable(name(p.kind, p.zone, h), p.cost, 0, p.capacity)
		w.feed(p.zone, h, output, 1)
		w.running[h] = append(w.running[h], term(output, 1))
		if p.kind == "hydro" {
			w.water = append(w.water, term(output, 1))
		} else if p.co2 > 0 {
			w.co2 = append(w.co2, term(output, p.co2))
		}
		if p.ramp > 0 && h > 0 {
			w.AddRow(name("ramp_"+p.kind, p.zone, h), -p.ramp, p.ramp, []model.Term{term(output, 1), term(output-1, -1)})
		}
	}
}

func (w *week) addWeather(z zone) {
	for h := range hours {
		w.feed(z.name, h, w.AddVariable(name("wind", z.name, h), 0, 0, math.Round(z.wind*windAt(h-z.lag))), 1)
		if sun := math.Round(z.solar * sunAt(h)); sun > 0 {
			w.feed(z.name, h, w.AddVariable(name("solar", z.name, h), 0, 0, sun), 1)
		}
	}
}

// addStorage adds a store of six hours that ends the week as full as it began it.
func (w *week) addStorage(z zone) {
	const efficiency, wear = 0.8, 2
	if z.storage == 0 {
		return
	}
	var level [hours]int
	for h := range hours {
		level[h] = w.AddVariable(name("level", z.name, h), 0, 0, 6*z.storage)
	}
	for h := range hours {
		charge := w.AddVariable(name("charge", z.name, h), 0, 0, z.storage)
		discharge := w.AddVariable(name("discharge", z.name, h), wear, 0, z.storage)
		w.feed(z.name, h, charge, -1)
		w.feed(z.name, h, discharge, 1)
		w.AddRow(name("store", z.name, h), 0, 0,
			[]model.Term{term(level[h], 1), term(level[(h+hours-1)%hours], -1), term(charge, -efficiency), term(discharge, 1)})
	}
}

// demandAt is a share of the peak, with a morning and an evening hump and a quiet weekend.
func demandAt(hour int) float64 {
	clock := float64(hour % 24)
	share := 0.6 + 0.29*hump(clock, 10, 4) + 0.39*hump(clock, 18, 3.5)
	if hour >= 5*24 {
		share *= 0.86
	}
	return share
}

// windAt is a share of capacity: a gale on Monday, a calm in midweek and a front on Saturday.
func windAt(hour int) float64 {
	t := float64(hour)
	return 0.13 + 0.7*hump(t, 14, 20) + 0.55*hump(t, 128, 24) + 0.05*math.Sin(t/2.3) + 0.03*math.Sin(t/0.9)
}

func sunAt(hour int) float64 {
	clearness := [7]float64{0.2, 0.45, 0.6, 0.55, 0.35, 0.2, 0.4}
	return clearness[hour/24] * max(0, math.Cos(float64(hour%24-12)*math.Pi/9))
}

func hump(t, centre, width float64) float64 {
	distance := (t - centre) / width
	return math.Exp(-distance * distance)
}
