double bump(double *x, double *p) { return p[0] * TMath::Gaus(x[0], p[1], p[2]) + p[3]; }
double sides(double *x, double *p) {
   if (fabs(x[0]) < 2.5) TF1::RejectPoint();
   return p[0] + p[1] * x[0];
}

// Minuit stops within about a hundredth of an error, so few digits are compared.
void show(const char *label, TFitResultPtr r) {
   printf("%s: %d %.4g %d", label, (int)r, r->Chi2(), r->Ndf());
   for (unsigned i = 0; i < r->NPar(); i++) printf(" %.3g +- %.2g", r->Parameter(i), r->ParError(i));
   printf("\n");
}

void functions_fits() {
   TH1D h("h", "", 40, -4, 4);
   for (int i = 0; i < 3000; i++) h.Fill(i % 3 ? gRandom->Gaus(0.6, 0.7) : gRandom->Uniform(-4, 4));
   show("range", h.Fit("gaus", "SQ0", "", -0.5, 1.7));
   show("line", h.Fit("pol1", "SQ0+"));
   printf("%d %g %g\n", h.GetListOfFunctions()->GetSize(), h.GetFunction("gaus")->GetXmin(), h.GetFunction("pol1")->GetXmax());
   TF1 code("code", bump, -3, 3, 4), formula("formula", "gaus(0)+[3]", -3, 3);
   for (const char *option : {"SQ0", "SQ0R", "SQ0L", "SQ0I", "SQ0W"})
      for (TF1 *f : {&code, &formula}) {
         f->SetParameters(200, 0.5, 1, 10);
         show(option, h.Fit(f, option));
      }
   printf("%d %d %d\n", h.GetListOfFunctions()->GetSize(), formula.GetNDF(), formula.GetNumberFitPoints());
   code.FixParameter(3, 25);
   code.SetParLimits(2, 0.1, 3);
   TFitResultPtr r = h.Fit(&code, "SQNE");
   show("fixed", r);
   printf("%.3g %.3g %.2g %.2g %.3g\n", r->LowerError(0), r->UpperError(0), r->Correlation(0, 2), code.GetProb(), h.Chisquare(&code));
   printf("%.3g %.3g %d\n", code.IntegralError(0, 1), r->GetCovarianceMatrix()(0, 0), r->IsParameterFixed(3));
   double x[] = {0, 1}, band[2], other[2];
   r->GetConfidenceIntervals(2, 1, 1, x, band, 0.68, false);
   TVirtualFitter::GetFitter()->GetConfidenceIntervals(2, 1, x, other);
   printf("%.3g %.3g %.3g %.3g\n", band[0], band[1], other[0], r->GetConfidenceIntervals()[20]);
   TF1 outer("outer", sides, -4, 4, 2);
   show("rejected", h.Fit(&outer, "SQN"));
   TH1D empty("empty", "", 5, 0, 1);
   printf("%d\n", (int)empty.Fit("gaus", "Q0"));

   TGraphErrors g, second;
   TGraph plain;
   for (int i = 0; i < 12; i++) {
      double y = 2 + 3 * sin(i / 2.) + 0.5 * i + gRandom->Gaus(0, 0.3);
      g.SetPoint(i, 1 + i / 2., y);
      g.SetPointError(i, 0.05, 0.3);
      second.SetPoint(i, 8 + i, y);
      second.SetPointError(i, 0, 0.5);
      plain.SetPoint(i, i, exp(1 + 0.2 * i) + y / 10);
   }
   show("blurred", g.Fit("pol1", "SQE"));
   printf("%g %g\n", g.GetFunction("pol1")->GetXmin(), g.GetFunction("pol1")->GetXmax());
   show("terms", g.Fit("1++x++sin(x-1)", "SQ EX0"));
   show("plain", plain.Fit("expo", "SQ"));
   TMultiGraph all;
   all.Add(new TGraphErrors(g));
   all.Add(new TGraphErrors(second));
   show("all", all.Fit("pol1", "SQ EX0"));

   TH2D flat("flat", "", 6, 0, 6, 30, -3, 9);
   for (int i = 0; i < 9000; i++) {
      double u = gRandom->Gaus(3, 1.5);
      flat.Fill(u, gRandom->Gaus(u, 1));
   }
   flat.FitSlicesY();
   for (const char *name : {"flat_1", "flat_2", "flat_chi2"}) {
      TH1 *slices = (TH1 *)gDirectory->Get(name);
      printf("%s %.3g %.2g\n", slices->GetTitle(), slices->GetBinContent(3), slices->GetBinError(3));
   }
   TF2 hill("hill", "xygaus", 0, 6, -3, 9);
   flat.Reset();
   for (int i = 0; i < 9000; i++) {
      double u = gRandom->Gaus(3, 1.5);
      flat.Fill(u, gRandom->Gaus(2, 1.2));
   }
   hill.SetParameters(300, 3, 1.4, 2, 1.1);
   show("2D", flat.Fit(&hill, "SQNEB"));
   TGraph2D points;
   for (int i = 0; i < 30; i++) points.SetPoint(i, i % 6, i / 6, 1 + 2 * (i % 6) - 3 * (i / 6) + gRandom->Gaus(0, 0.1));
   TF2 sheet("sheet", "[0]+[1]*x+[2]*y", 0, 5, 0, 4);
   show("sheet", points.Fit(&sheet, "SQ"));
}
