package bnb_test

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"testing"

	"sbbsolve/internal/bnb"
	"sbbsolve/internal/model"
	"sbbsolve/internal/modelfile"
)

func TestRoundingMakesNoOtherModel(t *testing.T) {
	for _, c := range []struct {
		name, objective, statements string
		rows                        []string
		want                        float64
	}{
		{"prices that cancel", "0.7*x - 0.4*x - 0.3*x + 2", "", nil, 2},
		{"parameters that cancel", "-x", "x.up = 9; Scalar p; p = 1.1 + 2.2 - 3.3; Equation e; e.. p*x =l= 0;", nil, -9},
		{"data that round as written", "x", "x.lo = floor(0.7/0.1) + 1$(0.1*3 = 0.3) + mod(0.9, 0.3);", nil, 8},
		{"a whole exponent from decimals", "x**(0.1*30)", "x.lo = -2; x.up = 1;", nil, -8},
		{"a fixed difference", "z", "x.fx = 70000.3; y.fx = 70000.1; z.lo = 4;", []string{"power(x - y, 3) =e= 0.008"}, 4},
		{"large whole numbers", "-z", "x.fx = 5e13; y.fx = 50000000000003;", []string{"x + z =l= y"}, -3},
		{"rounded literals", "-x", "x.lo = 0; x.up = 6;", []string{"3*0.333333333333333*x =e= x"}, -6},
		{"an overflow on the way", "log(1 + exp(900*x))/900 - 3*x", "Binary Variable x;", nil, -2},
		{"a quotient of overflows", "-exp(800*x)/(1 + exp(800*x))", "Binary Variable x;", nil, -1},
		{"overflows beside a curve", "sqr(y - 0.3) - exp(2000*x)/(exp(2000*x) + exp(1999*x))", "Binary Variable x; y.lo = -1; y.up = 1;", nil, -1 / (1 + 1/math.E)},
		{"an area in square metres", "1e9*(x + y)", "x.lo = 1e-9; y.lo = 1e-9;", []string{"x*y =g= 4e-16"}, 40},
		{"a product that a row fixes", "x + y", "x.lo = 0; y.lo = 0;", []string{"x*(y - 0.25*x) =e= 1"}, math.Sqrt(5)},
		{"a level that overflows", "-x", "Binary Variable x;", []string{"exp(2000*x) =g= 1"}, -1},
		{"a pole that only decimals hit", "1/(x/10 - 0.3)", "Integer Variable x; x.lo = 3; x.up = 5;", nil, 5},
		{"a domain of one decimal", "x + sqrt(x - 0.7) + sqrt(0.7 - x)", "", nil, 0.7},
		{"a domain of one third", "x + sqrt(3*x - 1) + sqrt(1 - 3*x)", "", nil, 1.0 / 3},
		{"a steep edge", "(x - 0.3)**0.1", "x.lo = 0.3; x.up = 1;", nil, 0},
		{"a big M on an unbounded variable", "-y - 2e15*x", "Binary Variable x; Positive Variable y;", []string{"y =l= 2.5 + 1e15*(1 - x)"}, -2e15 - 2.5},
		{"a big M between jobs", "y + 2*z", "Binary Variable x; Positive Variables y, z;", []string{"y + 1.1 =l= z + 1e14*x", "z + 0.7 =l= y + 1e14*(1 - x)"}, 0.7},
		{"a big M in a curved model", "sqr(y - 3) - 9*x", "Binary Variable x;", []string{"exp(y) =l= 2 + 1e16*(1 - x)"}, (3-math.Ln2)*(3-math.Ln2) - 9},
		{"a flat ray", "0.7*y - 0.3*x + 1", "Positive Variables x, y;", []string{"0.9*x =l= 2.1*y"}, 1},
		{"a split variable in a curve", "sqr(x - y - 0.3) + 0.1*(x - y)", "Positive Variables x, y;", nil, 0.0275},
		{"a tiny coefficient in a large row", "-0.3*x", "x.lo = -0.4; x.up = 0; Integer Variable y; y.up = 1e9; z.lo = -9e6; z.up = 3e10;", []string{"1.9*y - 1.4e-5*x + 1.9*z =e= -2966067.2"}, 0},
		{"the old bound on integers", "-x", "Option intVarUp = 1; Integer Variable x; x.up = inf;", []string{"x =l= 300"}, -100},
		{"another value of intVarUp", "-x", "Option intVarUp = 3; Integer Variable x;", []string{"x =l= 300"}, -300},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantOptimum(t, solve(t, minimize(t, c.objective, c.statements, c.rows...), nil), c.want)
		})
	}
}

func TestNoiseIsNoPoint(t *testing.T) {
	few := func(o *bnb.Options) { o.IterationLimit = 3000 }
	if r := solve(t, minimize(t, "(x - y)/log(x/y)", "x.lo = 3; x.up = 9; y.lo = 3; y.up = 9;"), few); r.Objective < 3 || r.Bound > 3 {
		t.Errorf("a logarithmic mean of %v, with bound %v", r.Objective, r.Bound)
	}
	if r := solve(t, minimize(t, "x", "x.lo = 0; x.up = 1;", "(exp(x) - 1)/x =l= 0.99"), few); r.Solution != nil {
		t.Errorf("%s at %v", r.Status, r.Solution)
	}
	// No precision at hand resolves this M, so the better point is neither taken nor ruled out.
	if r := solve(t, minimize(t, "-y - 20*x", "Binary Variable x; y.lo = 0; y.up = 10;", "y =l= 5 + 1e60*(1 - x)"), few); r.Objective < -25 || r.Bound > -25 {
		t.Errorf("%s at %v with bound %v", r.Status, r.Objective, r.Bound)
	}
}

// A user checks a point in doubles, which these rows would fail at their exact optimum.
func TestPointsHoldInDoublesToo(t *testing.T) {
	r := solve(t, minimize(t, "abs(1e6*x - 1.7)", "x.lo = 1e-6; x.up = 3e-6;", "1e10*min(1, 3e6*x - 5.1) =g= 0"), nil)
	x := new(big.Rat).SetFloat64(r.Solution[0])
	if row := float(x.Sub(x.Mul(x, big.NewRat(3e16, 1)), big.NewRat(51e9, 1))); r.Status != bnb.Optimal || row < -1e-6 {
		t.Errorf("%s at %v, where the row is %v", r.Status, r.Solution, row)
	}
	r = solve(t, minimize(t, "y - x", "x.lo = 0; x.up = 900; y.lo = 0.3; y.up = 2;", "y*exp(0.7*x/y) =g= 2"), func(o *bnb.Options) { o.IterationLimit = 20 })
	if r.Bound > 0.3-900 || (r.Solution != nil && math.IsInf(math.Exp(0.7*r.Solution[0]/r.Solution[1]), 0)) {
		t.Errorf("%s at %v with bound %v", r.Status, r.Solution, r.Bound)
	}
}

func TestZeroGaps(t *testing.T) {
	for name, c := range map[string]struct {
		model *model.Model
		want  float64
	}{
		"mixed":       {minimize(t, "4*x + 2.7*y", "Integer Variable x; x.up = 7; Positive Variable y;", "3*x + 2*y =g= 7.1"), 9.485},
		"curved":      {minimize(t, "x*log(x) + sqr(y - x)", "x.lo = 0.1; x.up = 2; y.lo = -1; y.up = 1;"), -1 / math.E},
		"zero":        {minimize(t, "sqr(x*y - 0.3) + abs(x - 0.7)", "x.lo = 0; x.up = 1; y.lo = 0; y.up = 1;"), 0},
		"tiny":        {minimize(t, "1e-14*cos(x)", "x.lo = 0; x.up = 5;"), -1e-14},
		"large whole": {minimize(t, "-30000000001*x - 30000000002*y", "Binary Variables x, y;", "x + y =l= 1"), -30000000002},
	} {
		r := solve(t, c.model, func(o *bnb.Options) { o.RelGap, o.AbsGap = 0, 0 })
		if room := cmp.Or(min(1.1e-9*math.Abs(c.want), 0.1), 1e-9); r.Status != bnb.Optimal || math.Abs(r.Objective-c.want) > room || math.Abs(r.Bound-c.want) > room {
			t.Errorf("%s: %s at %v with bound %v, want %v", name, r.Status, r.Objective, r.Bound, c.want)
		}
	}
}

func TestAnswersAreClean(t *testing.T) {
	for name, c := range map[string]struct {
		model *model.Model
		want  []float64
	}{
		"an LP":      {minimize(t, "-3*x - 5*y", "Positive Variables x, y;", "x =l= 4", "2*y =l= 12", "3*x + 2*y =l= 18"), []float64{2, 6, -36}},
		"decimals":   {minimize(t, "0.3*x + 0.7*y", "Positive Variables x, y;", "0.1*x + 0.9*y =g= 1.11", "1.3*x + 0.2*y =g= 0.63"), []float64{0.3, 1.2, 0.93}},
		"a line":     {minimize(t, "x/2", "x.lo = 1; x.up = 2;"), []float64{1, 0.5}},
		"a bowl":     {minimize(t, "sqr(x - 1.3) + exp(y) - y", "x.lo = -5; x.up = 5; y.lo = -5; y.up = 5;"), []float64{1.3, 0, 1}},
		"on a curve": {minimize(t, "-3*x - 4*y", "", "sqr(x) + sqr(y) =l= 25"), []float64{3, 4, -25}},
	} {
		r := solve(t, c.model, nil)
		if !slices.Equal(r.Solution, c.want) || r.Objective != c.want[len(c.want)-1] || r.Objective-r.Bound > 1e-9 {
			t.Errorf("%s: %v with objective %v and bound %v, want %v", name, r.Solution, r.Objective, r.Bound, c.want)
		}
	}
}

func TestAMPLPowersTakeNegativeBases(t *testing.T) {
	const header = "g3 1 1 0\n 2 0 1 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 1\n 0 2\n 0 0\n 0 0 0 0 0\nO0 0\no5\nv0\nv1\n"
	for bounds, want := range map[string]float64{"0 -3 1\n0 0 4": -27, "0 -0.5 -0.25\n0 -3 2": -64, "4 -1.5\n0 2 6": -7.59375} {
		file, err := modelfile.Parse(t.Context(), "m.nl", []byte(header+"b\n"+bounds+"\nk1\n0\nG0 2\n0 0\n1 0\n"))
		if err != nil {
			t.Fatal(err)
		}
		wantOptimum(t, solve(t, file.Model, nil), want)
	}
}

func TestPointsAreDefinedInDoublesToo(t *testing.T) {
	// The double nearest to 99995.3 is above it, and that nearest to 99995.4 below.
	for _, c := range []struct {
		objective, statements string
		edge                  *big.Rat
		side                  int
	}{
		{"(99995.3 - x)**1.5 - x", "x.lo = 99990;", big.NewRat(999953, 10), -1},
		{"(x - 99995.4)**1.5 + x", "x.lo = 99995.4;", big.NewRat(999954, 10), 1},
		{"(99995.3 - x)**2.1 - x", "x.lo = 99995.3; x.up = 1e5;", big.NewRat(999953, 10), -1},
	} {
		r := solve(t, minimize(t, c.objective, c.statements), nil)
		if r.Status != bnb.Optimal || math.Abs(r.Objective-float64(c.side)*float(c.edge)) > 1e-4*float(c.edge) || new(big.Rat).SetFloat64(r.Solution[0]).Cmp(c.edge) != c.side {
			t.Errorf("%s: %s at %v, with the objective %v", c.objective, r.Status, r.Solution, r.Objective)
		}
	}
	if r := solve(t, minimize(t, "sqrt(x - 0.3)", "x.lo = 0.3;"), nil); r.Solution[0] != 0.3 {
		t.Errorf("x is %v, although 0.3 is as good as inside", r.Solution[0])
	}
}
