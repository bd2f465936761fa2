void show(const char *what, TH1 *h) {
   printf("%s: %s \"%s\" \"%s\" entries %g sumw2 %d\n ", what, h->ClassName(), h->GetName(), h->GetTitle(), h->GetEntries(), h->GetSumw2N());
   double s[13] = {0};
   h->GetStats(s);
   for (double sum : s) printf(" %g", sum);
   TAxis *x = h->GetXaxis();
   printf("\n  %d from %g to %g, shown %d to %d:", x->GetNbins(), x->GetXmin(), x->GetXmax(), x->GetFirst(), x->GetLast());
   for (int i = 0; i < h->GetNcells() && i < 40; i++) printf(" %g %g,", h->GetBinContent(i), h->GetBinError(i));
   printf("\n");
}

void histograms_filling() {
   TH1F f("f", "title;x;y", 4, 0, 4);
   printf("%d %d", f.Fill(0.5), 0);
   for (double x : {-1.0, 1.5, 1.7, 4.0, 3.999}) printf(" %d", f.Fill(x));
   printf(" %s %s\n", f.GetXaxis()->GetTitle(), f.GetYaxis()->GetTitle());
   show("counts", &f);
   f.Fill(2.5, 0.1);
   show("weights", &f);
   printf("%d\n", f.GetBinContent(3) == 0.1);
   printf("%g %g %g %g %g %g %g\n", f.GetMean(), f.GetStdDev(), f.GetMeanError(), f.GetStdDevError(), f.GetSkewness(), f.GetKurtosis(), f.GetEffectiveEntries());
   printf("%g %g %g\n", f.GetSkewness(11), f.GetKurtosis(11), f.GetMean(2));
   f.GetXaxis()->SetRange(2, 3);
   show("range", &f);
   printf("%g %g %g %d %d\n", f.Integral(), f.GetMaximum(), f.GetMinimum(), f.GetMinimumBin(), f.GetMaximumBin());
   f.GetXaxis()->SetRange();
   f.SetBinContent(1, 7);
   show("set", &f);
   f.ResetStats();
   f.Fill(0.2);
   show("filled after set", &f);
   f.AddBinContent(2);
   f.AddBinContent(3, 2.5);
   show("added", &f);
   f.SetBinError(2, 0.25);
   f.ResetStats();
   show("reset stats", &f);
   f.Reset("ICE");
   show("ICE", &f);
   f.Reset();
   show("reset", &f);
   printf("%g %g %g %g %g\n", f.GetBinContent(-3), f.GetBinContent(99), f.GetBinCenter(0), f.GetBinLowEdge(9), f.GetBinWidth(-1));

   TH1I whole("whole", "", 2, 0, 2);
   whole.Fill(0.5, 2.7); whole.Fill(0.5, 0.9); whole.Fill(1.5, -1.5); whole.SetBinContent(0, 3.9);
   show("whole", &whole);
   TH1C small("small", "", 2, 0, 2);
   for (int i = 0; i < 200; i++) { small.Fill(0.5); }
   small.Fill(1.5, -100); small.Fill(1.5, -100);
   show("small", &small);

   double edges[] = {0, 1, 3, 7};
   TH1D v("v", "", 3, edges);
   double xs[] = {0.5, 2, 2, 6, 9}, ws[] = {1, 2, 3, 4, 5};
   v.FillN(5, xs, ws);
   v.FillN(2, xs, nullptr, 2);
   show("unequal", &v);
   double error = 0;
   printf("%g %g %g %g", v.Integral("width"), v.Integral(0, -1), v.Integral(2, 1), v.IntegralAndError(1, 2, error, "width"));
   printf(" %g %g %g %g\n", error, v.Interpolate(1.0), v.Interpolate(0.1), v.GetSumOfWeights());
   printf("%g %g %g %g %g %g\n", v.GetBinCenter(0), v.GetBinCenter(4), v.GetBinLowEdge(4), v.GetBinWidth(4), v.GetXaxis()->GetBinUpEdge(0), v.GetXaxis()->GetBinUpEdge(4));
   printf("%d %d %d %g %g\n", v.FindFirstBinAbove(3), v.FindLastBinAbove(3), v.FindFirstBinAbove(30), v.GetMaximum(5), v.GetMinimum(2));
   double *integral = v.GetIntegral();
   printf("%g %g %g %g %g\n", integral[0], integral[1], integral[3], integral[4], v.ComputeIntegral());
   gRandom->SetSeed(5);
   for (int i = 0; i < 3; i++) printf("%g\n", v.GetRandom());
   TH1D drawn("drawn", "", 5, 0, 7);
   drawn.FillRandom(&v, 30);
   show("random", &drawn);

   TH1D open("open", "", 10, 0, 0);
   for (int i = 0; i < 50; i++) open.Fill(3 + 5 * sin(i));
   show("automatic", &open);
   open.Fill(30);
   show("automatic again", &open);
   for (int i = 0; i < 1200; i++) open.Fill(i * 0.04);
   show("beyond the buffer", &open);
   TH1F grows("grows", "", 4, 0, 4);
   grows.SetCanExtend(TH1::kAllAxes);
   for (double x : {0.5, 1.5, 2.5, 9.0, -3.0}) grows.Fill(x);
   show("grown", &grows);

   TH1F poisson("poisson", "", 2, 0, 2);
   poisson.SetBinErrorOption(TH1::kPoisson);
   for (int i = 0; i < 3; i++) poisson.Fill(0.5);
   printf("%g %g %g\n", poisson.GetBinErrorLow(1), poisson.GetBinErrorUp(1), poisson.GetBinErrorUp(2));
   poisson.SetBins(3, 1, 4);
   show("new bins", &poisson);

   TH1::SetDefaultSumw2();
   TH1::StatOverflows();
   TH2F map("map", "", 3, 0, 3, 2, 0, 2);
   printf("%d\n", map.Fill(5, 1.5));
   show("overflows count", &map);
   TH1::SetDefaultSumw2(false);
   TH1::StatOverflows(false);
   map.Reset();
   for (int i = 0; i < 40; i++) map.Fill(fmod(i * 0.37, 3.2), fmod(i * 0.61, 2), 1 + i % 3);
   show("map", &map);
   int x, y, z;
   int highest = map.GetMaximumBin(x, y, z);
   printf("%d %d %d %d %d %d %g %g %g\n", highest, x, y, z, map.FindBin(1.5, 0.5), map.GetBin(9, -1), map.GetCovariance(), map.GetCorrelationFactor(), map.GetMean(2));
   printf("%g %g %g %g\n", map.Interpolate(1.2, 0.9), map.Interpolate(0.1, 1.9), map.Integral(1, 2, 0, -1), map.GetSkewness(2));
   double a, b;
   map.GetRandom2(a, b);
   printf("%g %g\n", a, b);
   TH3D cube("cube", "", 2, 0, 2, 2, 0, 2, 2, 0, 2);
   for (int i = 0; i < 60; i++) cube.Fill(fmod(i * 0.37, 2), fmod(i * 0.61, 2), fmod(i * 0.83, 2.2));
   show("cube", &cube);
   printf("%g %g %g %g\n", cube.GetCorrelationFactor(1, 3), cube.Integral(1, 1, 1, 2, 0, 3), cube.Interpolate(0.8, 1.1, 1.3), cube.GetBinContent(1, 2, 1));

   TAxis *axis = drawn.GetXaxis();
   for (double end : {2.8, 3.0, 99.0}) { axis->SetRangeUser(1.4, end); printf("%d %d\n", axis->GetFirst(), axis->GetLast()); }
   axis->SetRangeUser(-5, 2); printf("%d %d\n", axis->GetFirst(), axis->GetLast());
   axis->SetRange(0, 9); printf("%d %d\n", axis->GetFirst(), axis->GetLast());
   axis->SetRange(3, 2); printf("%d %d\n", axis->GetFirst(), axis->GetLast());
   axis->SetNdivisions(505, false);
   drawn.SetTitleSize(0.07, "XY");
   printf("%d %g %g %g %s\n", axis->GetNdivisions(), axis->GetTitleSize(), drawn.GetLabelSize("Y"), drawn.GetMaximumStored(), axis->GetName());
   f.Fill(1.5);
   f.Print();
   f.Print("all");
   f.Print("base");
   map.Print("range");
}
