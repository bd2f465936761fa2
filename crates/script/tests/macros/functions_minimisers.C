double times[200];
void lifetime(int &npar, double *gradient, double &value, double *p, int flag) {
   value = p[2] * p[2] + pow((p[1] - 2 * p[0]) / 0.3, 2) / 2;
   for (double t : times) value += t / p[0] + log(p[0]);
}
double valley(const double *p) { return 100 * pow(p[1] - p[0] * p[0], 2) + pow(1 - p[0], 2) + 3; }

void functions_minimisers() {
   for (double &t : times) t = gRandom->Exp(2.2);
   TMinuit minuit(3);
   minuit.SetPrintLevel(-1);
   minuit.SetFCN(lifetime);
   double list[] = {0.5, 1}, value, error, plus, minus, global, edm, up, covariance[4];
   int status, free, all;
   minuit.mnexcm("SET ERR", list, 1, status);
   minuit.mnparm(0, "tau", 1, 0.1, 0.01, 100, status);
   minuit.DefineParameter(1, "twice", 1, 0.1, 0, 0);
   minuit.DefineParameter(2, "held", 2, 0.1, 0, 0);
   minuit.FixParameter(2);
   printf("%d\n", minuit.Migrad());
   printf("%d\n", minuit.Command("MINOS"));
   for (int i = 0; i < 2; i++) {
      minuit.GetParameter(i, value, error);
      minuit.mnerrs(i, plus, minus, error, global);
      printf("%.3g %.2g %.2g %.2g %.2g\n", value, error, plus, minus, global);
   }
   minuit.mnstat(value, edm, up, free, all, status);
   minuit.mnemat(covariance, 2);
   printf("%g %g %d %d %d %.2g %d\n", value, up, free, all, status, covariance[1], gMinuit == &minuit);

   ROOT::Math::Minimizer *minimizer = ROOT::Math::Factory::CreateMinimizer("Minuit2", "Migrad");
   ROOT::Math::Functor function(&valley, 2);
   minimizer->SetFunction(function);
   minimizer->SetTolerance(1e-5);
   minimizer->SetVariable(0, "x", -1, 0.01);
   minimizer->SetVariable(1, "y", 1.2, 0.01);
   bool valid = minimizer->Minimize();
   minimizer->Hesse();
   printf("%d %.3g %.3g %g %.2g\n", valid, minimizer->X()[0], minimizer->X()[1], minimizer->MinValue(), minimizer->Errors()[1]);
   minimizer->GetMinosError(1, minus, plus);
   printf("%.2g %.2g %d\n", minus, plus, minimizer->NFree());

   ROOT::Fit::Fitter fitter;
   auto bowl = [](const double *p) { return pow(p[0] - 3, 2) / 4 + pow(p[1] - p[0], 2) + p[2]; };
   double start[] = {1, 1, 5};
   ROOT::Math::Functor wrapped(bowl, 3);
   fitter.SetFCN(wrapped, start);
   fitter.Config().ParSettings(2).Fix();
   fitter.Config().ParSettings(0).SetName("first");
   valid = fitter.FitFCN();
   const ROOT::Fit::FitResult &result = fitter.Result();
   printf("%d %.3g %.3g %g %s\n", valid, result.Parameter(1), result.Error(1), result.MinFcnValue(), result.ParName(0).c_str());
}
