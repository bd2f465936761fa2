double twice(double x, int k) { return 2 * x + k; }
double peak(double *x, double *p) { return p[0] * exp(-0.5 * pow((x[0] - p[1]) / p[2], 2)); }
struct Line {
   double slope;
   double operator()(double *x, double *p) const { return slope * x[0] + p[0]; }
};

void functions_values() {
   TFormula form("form", "sqrt(abs(x))+y*[0]");
   form.SetParameter(0, 3);
   printf("%g %d %d\n", form.Eval(-4, 2), form.GetNdim(), form.GetNpar());

   TF1 a("a", "gaus", -5, 5), b("b", "[0]+[1]*x", -5, 5);
   a.SetParameters(3, 0.5, 1.2);
   b.SetParameters(1, 0.1);
   TF1 sum("sum", "a+b", -5, 5), both("both", "b*b+pol1(4)", 0, 1), given("given", "a(x,[0],[1],[2])*2", 0, 1);
   sum.SetParameters(1, 0.2);
   both.SetParameters(1, 2, 3, 4, 5, 6);
   for (TF1 *f : {&a, &sum, &both, &given}) {
      for (int i = 0; i < f->GetNpar(); i++) printf("%s=%g ", f->GetParName(i), f->GetParameter(i));
      printf("\n");
   }
   printf("%g %g %s\n", sum.Eval(1), both.Eval(2), a.GetExpFormula().Data());
   TF1 named("named", "[width]*x+[area]+expo(0)*0", 0, 1), calls("calls", "[0]*twice(x,3)", 0, 2);
   named.SetParameter("width", 4);
   calls.SetParameter(0, 1.5);
   printf("%g %g %g\n", named(2.), calls.Eval(1), calls.Integral(0, 2));

   TF1 code("code", peak, -5, 5, 3), functor("functor", Line{2}, 0, 1, 1);
   TF1 lambda("lambda", [&](double *x, double *p) { return p[0] * a.Eval(x[0]); }, -5, 5, 1);
   TF1 text("text", "[](double *x, double *p) { return x[0] * p[0]; }", 0, 1, 1);
   code.SetParameters(a.GetParameters());
   functor.SetParameter(0, 1);
   lambda.SetParameter(0, 2);
   text.SetParameter(0, 7);
   double x = 0.3, p[] = {1, 0, 2}, slopes[3];
   printf("%g %g %g %g %g\n", code.Eval(1), functor.Eval(1), lambda.Eval(1), text.Eval(2), code.EvalPar(&x, p));
   for (TF1 *f : {&a, &code}) {
      printf("%g %g %g\n", f->Integral(-1, 2), f->Integral(0, TMath::Infinity()), f->Mean(-1, 5));
      printf("%g %g %.4g\n", f->Derivative(1), f->Derivative2(1), f->Derivative3(1));
      printf("%g %g %g %g\n", f->GetMaximum(), f->GetMaximumX(), f->GetMinimum(0, 2), f->GetX(1, 0.5, 5));
      printf("%g %g %g\n", f->Variance(-5, 5), f->Moment(3, 0, 2), f->CentralMoment(3, 0, 2));
      f->GradientPar(&x, slopes);
      printf("%g %g %g\n", slopes[0], slopes[1], slopes[2]);
   }
   double shares[] = {0.1, 0.5, 0.8}, quantiles[3];
   a.GetQuantiles(3, quantiles, shares);
   printf("%.4g %.4g %.4g\n", quantiles[0], quantiles[1], quantiles[2]);
   printf("%d %g\n", a.GetHistogram()->GetNbinsX(), a.GetHistogram()->GetBinContent(40));
   TF1 copy(a);
   copy.SetRange(0, 3);
   copy.SetNormalized(true);
   printf("%g %g %g %g\n", copy.EvalPar(&x), a.Eval(1), copy.GetXmax(), ((TF1 *)gROOT->GetFunction("expo"))->Eval(1));

   TF2 plane("plane", "xygaus", -2, 3, -2, 2);
   plane.SetParameters(2, 0.4, 0.8, -0.3, 0.5);
   double u, v, top = plane.GetMaximumXY(u, v);
   printf("%g %g %.3g %.3g %.4g\n", plane.Eval(1, 0), plane.Integral(0, 1, -1, 1), u, v, top);
   printf("%.4g %.4g\n", plane.Mean2X(0, 2, 0, 1), plane.Variance2Y(0, 2, 0, 1));
   TF3 space("space", "x*x+y*z", 0, 1, 0, 2, 0, 3);
   printf("%g %g\n", space.Eval(1, 2, 3), space.Integral(0, 1, 0, 2, 0, 3));

   TF1 fall("fall", "expo", -5, 5);
   fall.SetParameters(0, -0.3);
   TF1NormSum mixed(&a, &fall, 10, 20);
   TF1 mixture("mixture", mixed, -5, 5, mixed.GetNpar());
   mixture.SetParameters(mixed.GetParameters().data());
   TF1Convolution folded("gaus", "gaus", -8, 8);
   TF1 fold("fold", folded, -5, 5, folded.GetNpar());
   fold.SetParameters(2, 0.5, 1, 0, 0.6);
   printf("%g %s %d %.3g\n", mixture.Eval(1), mixed.GetParName(2), folded.GetNpar(), fold.Eval(0.7));
   for (bool wraps : {false, true}) {
      TF1Convolution tail("expo", "gaus", -1, 6, wraps);
      tail.SetNofPointsFFT(1001);
      TF1 smeared("smeared", tail, 0, 5, 4);
      smeared.SetParameters(2, -0.3, -1, 0.8);
      printf("%.4g %.4g\n", smeared.Eval(0.1), smeared.Eval(4.9));
   }
   TF1 squared("squared", "b(x*x)+b(2)", 0, 1);
   squared.SetParameters(1, 2);
   printf("%d %g\n", squared.GetNpar(), squared.Eval(3));

   double xs[] = {0, 1, 2.5, 3, 4.2, 6}, ys[] = {1, 3, 2, 2.5, -1, 0};
   TGraph graph(6, xs, ys);
   TSpline3 open("open", &graph), held("held", xs, ys, 6, "b1e2", 1, -2), three("three", xs, ys, 3);
   TSpline5 natural("natural", &graph), sloped("sloped", xs, ys, 6, "b1e1", 1, -1);
   for (double at : {-0.5, 0.4, 2.7, 5.5})
      printf("%g %g %g %g %g\n", open.Eval(at), open.Derivative(at), held.Eval(at), three.Eval(at), natural.Eval(at));
   printf("%g %g %g %d\n", sloped.Eval(0.4), sloped.Eval(5.5), open.Eval(7), open.GetNp());
}
