package batch

import (
	"github.com/apache/arrow-go/v18/arrow"

	"github.com/lpsweep/lpsweep/scenario"
)

// The columns whose names do not come from the plan.
const (
	ScenarioColumn   = "scenario"
	LabelColumn      = "label"
	WeightColumn     = "weight"
	StatusColumn     = "status"
	ObjectiveColumn  = "objective"
	ReasonColumn     = "reason"
	IterationsColumn = "iterations"
	BasisColumn      = "basis"
	ResidualColumn   = "residual"
)

// Keys of the schema's metadata, and of a column's.
const (
	SenseKey = "lpsweep.sense"
	UnitKey  = "unit"
)

// Statuses is the number of statuses.
const Statuses = int(Error) + 1

var statusNames = [Statuses]string{"optimal", "infeasible", "unbounded", "limit", "error"}

// String returns the status as the results spell it.
func (s Status) String() string { return statusNames[s] }

// role says where a column's values come from.
type role uint8

const (
	scenarioRole role = iota
	labelRole
	parameterRole
	weightRole
	statusRole
	objectiveRole
	reasonRole
	iterationsRole
	basisRole
	residualRole
	outputRole
)

type column struct {
	role  role
	index int // of the parameter or output
	name  string
}

// columnsOf lists the plan's columns in the order of the file.
func columnsOf(plan *scenario.Plan) []column {
	columns := []column{{role: scenarioRole, name: ScenarioColumn}}
	if plan.Labelled {
		columns = append(columns, column{role: labelRole, name: LabelColumn})
	}
	for k, p := range plan.Parameters {
		columns = append(columns, column{parameterRole, k, p.Name})
	}
	if plan.Weighted {
		columns = append(columns, column{role: weightRole, name: WeightColumn})
	}
	columns = append(columns,
		column{role: statusRole, name: StatusColumn},
		column{role: objectiveRole, name: ObjectiveColumn},
		column{role: reasonRole, name: ReasonColumn},
		column{role: iterationsRole, name: IterationsColumn},
		column{role: basisRole, name: BasisColumn},
		column{role: residualRole, name: ResidualColumn})
	for k, o := range plan.Outputs {
		columns = append(columns, column{outputRole, k, o.Column})
	}
	return columns
}

func (r role) dataType() arrow.DataType {
	switch r {
	case scenarioRole, basisRole:
		return arrow.PrimitiveTypes.Int64
	case labelRole, statusRole, reasonRole:
		return arrow.BinaryTypes.String
	case iterationsRole:
		return arrow.PrimitiveTypes.Int32
	case residualRole:
		return arrow.PrimitiveTypes.Float32
	}
	return arrow.PrimitiveTypes.Float64
}

func (r role) needsOptimum() bool {
	return r == objectiveRole || r == basisRole || r == residualRole || r == outputRole
}

// Schema returns the Arrow schema of the plan's results.
func Schema(plan *scenario.Plan) *arrow.Schema {
	columns := columnsOf(plan)
	fields := make([]arrow.Field, len(columns))
	for i, c := range columns {
		fields[i] = arrow.Field{
			Name:     validText(c.name),
			Type:     c.role.dataType(),
			Nullable: c.role.needsOptimum() || c.role == reasonRole,
		}
		if c.role == parameterRole && plan.Parameters[c.index].Unit != "" {
			fields[i].Metadata = arrow.NewMetadata([]string{UnitKey}, []string{plan.Parameters[c.index].Unit})
		}
	}
	metadata := arrow.NewMetadata([]string{SenseKey}, []string{plan.Family.Origin.Sense.String()})
	return arrow.NewSchema(fields, &metadata)
}
