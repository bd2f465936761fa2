void histograms_charts() {
   TH2Poly comb, sideways("sideways", "", 0, 1, 0, 1);
   comb.Honeycomb(0, 0, 0.1, 3, 2);
   sideways.Honeycomb(0, 0, 0.1, 2, 3, "h");
   for (TH2Poly *h : {&comb, &sideways}) {
      printf("%s %d %g %g\n", h->GetName(), h->GetNumberOfBins(), h->GetXaxis()->GetXmax(), h->GetYaxis()->GetXmax());
      for (TObject *each : *h->GetBins()) {
         auto bin = (TH2PolyBin *)each;
         printf("%g %g %g\n", bin->GetXMax(), bin->GetYMax(), bin->GetArea());
      }
   }
   for (double x : {-1., 0.01, 0.1, 3.}) for (double y : {-1., 0.01, 0.1, 3.}) printf("%d ", comb.Fill(x, y, 2));
   printf("\n%g %g %g %g\n", comb.GetEntries(), comb.GetMean(), comb.Integral(), comb.Integral("width"));
   printf("%g %g %g %g\n", comb.GetBinError(1), comb.GetBinContent(-5), comb.GetMaximum(), comb.GetMinimum());

   TH1D passed("passed", "", 3, 0, 3), total("total", "", 3, 0, 3), weighted("weighted", "", 3, 0, 3), all("all", "", 3, 0, 3);
   TEfficiency filled("filled", "", 3, 0, 3);
   for (int i = 0; i < 40; i++) {
      double x = fmod(i * 0.37, 3), w = 0.5 + i % 3;
      bool ok = i % 7 < 1 + 3 * x;
      total.Fill(x); all.Fill(x, w); filled.FillWeighted(ok, w, x);
      if (ok) { passed.Fill(x); weighted.Fill(x, w); }
   }
   TEfficiency share(passed, total);
   for (auto option : {TEfficiency::kFCP, TEfficiency::kFWilson, TEfficiency::kBJeffrey}) {
      share.SetStatisticOption(option);
      printf("%g %g %g\n", share.GetEfficiency(1), share.GetEfficiencyErrorLow(1), share.GetEfficiencyErrorUp(1));
   }
   filled.SetStatisticOption(TEfficiency::kFNormal);
   printf("%g %g %g\n", filled.GetEfficiency(1), filled.GetEfficiencyErrorLow(1), filled.GetTotalHistogram()->GetEntries());
   printf("%g %g\n", TEfficiency::ClopperPearson(10, 3, 0.9, true), TEfficiency::Bayesian(10, 3, 0.9, 1, 1, false));
   TGraphAsymmErrors divided(&passed, &total);
   printf("%s\n", divided.GetName());
   divided.Print();
   for (const char *option : {"pois", "cl=0.9 w", "cl=0.9 b(1,1) mode"}) { divided.Divide(&passed, &total, option); divided.Print(); }
   for (const char *option : {"pois", "n"}) { divided.Divide(&weighted, &all, option); divided.Print(); }

   THStack stack("stack", "");
   stack.Add(&passed); stack.Add(&weighted);
   printf("%d %g %g %g", stack.GetNhists(), stack.GetMaximum(), stack.GetMaximum("nostack"), stack.GetMinimum("nostack"));
   printf(" %g %g\n", stack.GetMinimum(), ((TH1 *)stack.GetStack()->Last())->GetBinError(2));

   int bins[] = {4, 3, 2, 5};
   double lows[] = {0, 0, 0, 0}, highs[] = {4, 3, 2, 5};
   THnSparseD sparse("sparse", "", 4, bins, lows, highs);
   sparse.Sumw2();
   for (int i = 0; i < 50; i++) {
      double point[] = {fmod(i * 0.37, 4), fmod(i * 0.61, 3), fmod(i * 0.83, 2), fmod(i * 1.3, 5)};
      sparse.Fill(point, 1 + i % 2);
   }
   int at[4];
   double content = sparse.GetBinContent(3, at);
   printf("%lld %g %g %d %d %g\n", sparse.GetNbins(), sparse.GetEntries(), content, at[0], at[3], sparse.GetBinError(at));
   TH2D *map = sparse.Projection(1, 0);
   printf("%s %d %g %g\n", map->GetName(), map->GetNbinsX(), map->GetBinContent(2, 1), map->GetEntries());
   sparse.GetAxis(3)->SetRange(2, 4);
   TH1D *line = sparse.Projection(3);
   printf("%d %g %g %g %g\n", line->GetNbinsX(), line->GetBinContent(1), line->GetBinError(1), line->GetMean(), line->GetEntries());

   TProfile2Poly means("means", "", 0, 2, 0, 1);
   means.AddBin(0, 0, 1, 1); means.AddBin(1, 0, 2, 1);
   for (int i = 0; i < 9; i++) means.Fill(0.1 + i * 0.2, 0.5, i * i, 1 + i % 2);
   printf("%g %g %g\n", means.GetBinContent(2), means.GetBinError(2), means.GetBinEntries(2));

   TCanvas canvas("canvas");
   for (const char *option : {"pois", "divsym", "diff", "diffsig"}) {
      auto plot = new TRatioPlot(&passed, &total, option);
      plot->Draw();
      plot->GetLowerRefGraph()->Print();
   }
}
