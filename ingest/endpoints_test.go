package ingest

import (
	"fmt"
	"testing"
)

func survivalStudy(t *testing.T, sheet string) Options {
	t.Helper()
	o := study(t, "", sheet, "")
	o.Outcome = OutcomeSurvival
	return o
}

func TestTimesAndEventsAreOfOneEndpoint(t *testing.T) {
	const rows = "S1,1,9,0\nS2,2,8,1\nS3,3,7,1\nS4,4,6,0\n"
	o := survivalStudy(t, "sample,OS_MONTHS,x,DFS_STATUS\n"+rows)
	_, err := Load(t.Context(), o)
	wantFault(t, err, "which column holds the events")
	o.EventColumn = "DFS_STATUS"
	_, err = Load(t.Context(), o)
	wantFault(t, err, "which column holds the times")
	o.TimeColumn = "OS_MONTHS"
	wantWarning(t, load(t, o).Report.Warnings, "different endpoints")

	o = survivalStudy(t, "sample,OS.time,PFI.time,PFI\n"+rows)
	o.EventColumn = "PFI"
	equal(t, fmt.Sprint(load(t, o).Times), "[9 8 7 6]")

	o = survivalStudy(t, "sample,time,x,event_free\n"+rows)
	o.EventColumn = "event_free"
	_, err = Load(t.Context(), o)
	wantFault(t, err, "marks an event")
}

func TestTimesInTwoColumns(t *testing.T) {
	o := survivalStudy(t, "case,demographic.vital_status,diagnoses.days_to_last_follow_up,demographic.days_to_death\n"+
		"S1,Dead,'--,100\nS2,Alive,900,'--\nS3,Dead,150,200\nS4,Dead,'--,50\n")
	d := load(t, o)
	equal(t, fmt.Sprint(d.Times, d.Events), "[100 900 200 50] [true false true true]")
	o.TimeColumn = d.Report.Labels.TimeColumn
	equal(t, fmt.Sprint(load(t, o).Times), "[100 900 200 50]")
	o.TimeColumn = "diagnoses.days_to_last_follow_up"
	wantWarning(t, load(t, o).Report.Warnings, "goes with its event")
}

func TestDeniedEvents(t *testing.T) {
	for _, word := range []string{"Not dead", "relapse negative", "without recurrence"} {
		d := load(t, survivalStudy(t, "sample,time,status\nS1,1,"+word+"\nS2,2,event\nS3,3,NED\n"))
		equal(t, fmt.Sprint(word, d.Events), word+"[false true false]")
	}
}
