double bell(double x) { return exp(-x * x); }

void math_calculus() {
   using namespace ROOT::Math;
   Functor1D f(&bell), wave([](double x) { return cos(x) - 0.2 * x; });
   Integrator integrator(f);
   printf("%g %g %g\n", integrator.Integral(0, 1), integrator.Integral(), integrator.IntegralUp(0.5));
   RichardsonDerivator derivator(f);
   printf("%g %.4f\n", derivator.Derivative1(0.3), derivator.Derivative2(0.3));
   BrentRootFinder finder;
   finder.SetFunction(wave, 0, 2);
   finder.Solve();
   BrentMinimizer1D minimizer;
   minimizer.SetFunction(wave, 0, 6);
   minimizer.Minimize(100);
   printf("%g %g %g\n", finder.Root(), minimizer.XMinimum(), minimizer.FValMinimum());
   std::vector<double> x = {0, 1, 2.5, 4}, y = {1, 3, 2, 5};
   Interpolator smooth(x, y), straight(x, y, Interpolation::kLINEAR);
   printf("%g %g %g %g\n", smooth.Eval(2), smooth.Deriv(3), smooth.Deriv2(0.5), straight.Eval(3.5));
}
