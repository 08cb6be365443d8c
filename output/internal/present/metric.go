package present

import (
	"fmt"
	"strings"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/text"
)

// Style is how a metric is written for people.
type Style struct {
	Title string
	// Short is for a crowded table, and Full for the rest.
	Short, Full func(float64) string
}

var styles = map[crossval.Metric]Style{
	crossval.AUC:               decimal("AUC"),
	crossval.Error:             share("Error"),
	crossval.BalancedError:     share("Balanced error"),
	crossval.Sensitivity:       share("Sensitivity"),
	crossval.Specificity:       share("Specificity"),
	crossval.LogLoss:           decimal("Log-loss"),
	crossval.Brier:             decimal("Brier score"),
	crossval.R2:                decimal("R²"),
	crossval.RMSE:              {"RMSE", inUnits, inUnits},
	crossval.RankCorrelation:   decimal("Rank correlation"),
	crossval.CIndex:            decimal("C-index"),
	crossval.PartialLikelihood: decimal("Partial likelihood"),
	hazardRatio:                ratio("Hazard ratio per unit of score"),
	hazardRatioPerSD:           ratio("Hazard ratio per SD of score"),
	hazardRatioHighLow:         ratio("Hazard ratio, high to low risk"),
}

// StyleOf returns that of a metric.
func StyleOf(m crossval.Metric) Style { return styles[m] }

// Interval writes the bounds of an estimate.
func (s Style) Interval(e crossval.Estimate) string {
	return s.Full(e.Lower) + " to " + s.Full(e.Upper)
}

// WithInterval writes an estimate, as in "0.85 (0.70 to 0.93)".
func (s Style) WithInterval(e crossval.Estimate) string {
	return fmt.Sprintf("%s (%s)", s.Full(e.Value), s.Interval(e))
}

func decimal(title string) Style { return Style{title, text.Decimal, text.Decimal} }

// ratio keeps three digits, with any zeros.
func ratio(title string) Style {
	format := func(v float64) string { return strings.TrimSuffix(fmt.Sprintf("%#.3g", v), ".") }
	return Style{title, format, format}
}

func share(title string) Style {
	return Style{title, text.Percent, func(v float64) string { return fmt.Sprintf("%.1f%%", 100*v) }}
}

// inUnits writes a number in the user's own units, to about three digits.
func inUnits(v float64) string {
	if 999 < v && v < 1e9 || -1e9 < v && v < -999 {
		return text.Int(int(v))
	}
	return fmt.Sprintf("%.3g", v)
}
