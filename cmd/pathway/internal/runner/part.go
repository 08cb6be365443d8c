package runner

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/study"
)

// Shard is number Index, from 1, of Count. It takes every Count-th unit.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

type allSettings struct {
	readSettings
	study.Settings
}

// header says which part of which study some results belong to.
type header struct {
	Shard       Shard              `json:"shard"`
	Settings    allSettings        `json:"settings"`
	Description *study.Description `json:"description"`
}

// part is a whole study or a shard, with the results that it has so far.
type part struct {
	header
	results []*crossval.UnitResult
}

// units lists those that the part should have.
func (h header) units() []crossval.Unit {
	all := h.Description.Units()
	if h.Shard == (Shard{}) {
		return all
	}
	var mine []crossval.Unit
	for k := h.Shard.Index - 1; k < len(all); k += h.Shard.Count {
		mine = append(mine, all[k])
	}
	return mine
}

func (p *part) byUnit() map[crossval.Unit]*crossval.UnitResult {
	have := make(map[crossval.Unit]*crossval.UnitResult, len(p.results))
	for _, o := range p.results {
		have[o.Unit] = o
	}
	return have
}

// inOrder lists the results of the part's own units once each, whatever order they came in.
func (p *part) inOrder() (results []*crossval.UnitResult) {
	have := p.byUnit()
	for _, u := range p.units() {
		if have[u] != nil {
			results = append(results, have[u])
		}
	}
	return results
}

func (p *part) missing() []crossval.Unit {
	have := p.byUnit()
	return slices.DeleteFunc(p.units(), func(u crossval.Unit) bool { return have[u] != nil })
}

// difference says how two headers belong to different studies, or is empty. The
// inputs go by their content, because a cluster's nodes may see them at other paths.
func (h header) difference(other header) string {
	if a, b := h.Description.Version, other.Description.Version; a != b {
		return fmt.Sprintf("another version of pathway (%s, not %s)", b, a)
	}
	sums := func(s *study.Description) map[string]string {
		byRole := map[string]string{}
		for _, f := range s.Reading.Files {
			byRole[f.Role] += f.SHA256 + strings.ToLower(f.Worksheet) // a workbook has one checksum for all its sheets
		}
		return byRole
	}
	if roles := differingKeys(sums(h.Description), sums(other.Description)); len(roles) > 0 {
		for k, role := range roles {
			roles[k] = flagName(role)
		}
		return "other inputs (" + strings.Join(roles, ", ") + ")"
	}
	ours, theirs := h.Settings.byName(), other.Settings.byName()
	var settings []string
	for _, name := range differingKeys(ours, theirs) {
		value := func(of map[string]json.RawMessage) string { return cmp.Or(string(of[name]), "the default") }
		settings = append(settings, fmt.Sprintf("%s %s, not %s", flagName(name), value(theirs), value(ours)))
	}
	if settings != nil {
		return "other settings (" + strings.Join(settings, "; ") + ")"
	}
	return ""
}

func flagName(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

func (s allSettings) byName() map[string]json.RawMessage {
	var named map[string]json.RawMessage
	text, _ := json.Marshal(s) // plain, finite values cannot fail
	_ = json.Unmarshal(text, &named)
	return named
}

// differingKeys returns them sorted.
func differingKeys[V any](a, b map[string]V) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.DeleteFunc(slices.Compact(keys), func(k string) bool { return reflect.DeepEqual(a[k], b[k]) })
}
