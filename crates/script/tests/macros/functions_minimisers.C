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
   list[0] = 5000, list[1] = 1e-4;
   minuit.mnexcm("MIGRAD", list, 2, status);
   printf("%d\n", status);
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

   // From this start, a full step of Newton's would cross a pole into another valley.
   auto poles = [](const double *p) {
      double x[] = {1.57, 1.58, 1.61, 1.63, 1.67}, y[] = {1.06, 0.98, 1.13, 1.12, 1.44}, sum = 0;
      for (int i = 0; i < 5; i++) sum += pow(100 - 5 * i - 100 * (pow(p[0] / x[i], 2) - 1) / (p[1] + p[2] * y[i]), 2);
      return sum;
   };
   ROOT::Math::Functor crossing(poles, 3);
   minimizer->Clear();
   minimizer->SetFunction(crossing);
   for (int i = 0; i < 3; i++) minimizer->SetVariable(i, Form("a%d", i), i ? 1 / (9. * i - 8) : 3, 0.1);
   minimizer->Minimize();
   printf("%.4g %.3g\n", minimizer->MinValue(), minimizer->X()[0]);

   TNtuple rows("rows", "", "t");
   TH1D total("total", "", 10, 0, 5), passed("passed", "", 10, 0, 5);
   for (double t : times) {
      rows.Fill(t);
      total.Fill(t);
      if (gRandom->Rndm() < 0.3 + 0.1 * t) passed.Fill(t);
   }
   TF1 decay("decay", "exp(-x/[0])/[0]", 0, 100), efficiency("efficiency", "[0]+[1]*x", 0, 5);
   decay.SetParameter(0, 1);
   rows.UnbinnedFit("decay", "t", "", "Q");
   efficiency.SetParameters(0.5, 0.01);
   TBinomialEfficiencyFitter(&passed, &total).Fit(&efficiency, "Q");
   printf("%.3g %.2g\n", decay.GetParameter(0), decay.GetParError(0));
   printf("%.2g %.2g %.4g %d\n", efficiency.GetParameter(1), efficiency.GetParError(1), efficiency.GetChisquare(), efficiency.GetNDF());
}
