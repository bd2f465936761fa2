void frame(TH1 *h) {
   printf("%d %g %g %g %g\n", h->GetNbinsX(), h->GetXaxis()->GetXmin(), h->GetXaxis()->GetXmax(), h->GetMinimum(), h->GetMaximum());
}

void graphs_points() {
   double x[] = {1, 2, 4, 3}, y[] = {2, 5, 3, -1}, e[] = {0.1, 0.2, 0.3, 0.4}, f[] = {0.5, 0.1, 0.2, 0.7};
   TGraph g(4, x, y), none, even(4, y, 10, 2);
   TGraphErrors symmetric(4, x, y, e, f);
   TGraphAsymmErrors asymmetric(4, x, y, e, f, f, e);
   for (TGraph *each : {&g, &none, &even, (TGraph *)&symmetric, (TGraph *)&asymmetric}) {
      printf("%s [%s] [%s] %d\n", each->ClassName(), each->GetName(), each->GetTitle(), each->GetN());
      each->Print();
      frame(each->GetHistogram());
      printf("%g %g %g %d %d\n", each->GetErrorX(1), each->GetErrorYlow(1), each->GetErrorXhigh(9), !each->GetEY(), !each->GetEYlow());
   }
   for (double at : {-1.0, 1.5, 3.0, 3.2}) printf("%g ", g.Eval(at));
   printf("%g\n", g.Eval(2.5, nullptr, "S"));
   printf("%g %g %g %g %g %g\n", g.GetMean(), g.GetRMS(2), g.GetCovariance(), g.GetCorrelationFactor(), g.Integral(), g.Integral(1, 3));
   printf("%d %d %g\n", g.IsInside(2.5, 2), g.IsInside(0, 0), g.GetPointX(11));
   g.SetTitle("title;across;up");
   g.GetXaxis()->SetLimits(0, 9);
   g.GetYaxis()->SetRangeUser(-3, 8);
   frame(g.GetHistogram());
   g.SetPoint(5, 20, 20);
   frame(g.GetHistogram());
   g.SetMinimum(-7);
   printf("%s %s %g %g %g\n", g.GetTitle(), g.GetYaxis()->GetTitle(), g.GetMinimum(), g.GetMaximum(), g.GetHistogram()->GetMinimum());
   g.RemovePoint(4); g.InsertPointBefore(1, 7, 7); g.GetY()[0] = 9; g.SetPointX(2, 2.5); g.Sort();
   g.Print();
   g.Sort(&TGraph::CompareY, false);
   g.Print();
   TF2 square("square", "x+y*y");
   symmetric.Apply(&square); symmetric.GetEX()[1] = 3; symmetric.Scale(2); symmetric.Print();
   asymmetric.Apply(&square); asymmetric.SetPointEYhigh(0, 4); asymmetric.Sort();
   auto copy = (TGraphAsymmErrors *)asymmetric.Clone("copy");
   copy->Print();
   g.SetLineWidth(-2002);
   printf("%d\n", g.GetLineWidth());

   TH1F h("h", "counts", 3, 0, 3);
   h.Fill(0.5); h.Fill(1.5, 2);
   TGraphErrors bars(&h);
   printf("%s %s\n", bars.GetName(), bars.GetTitle());
   bars.Print();
   TF1 line("line", "2*x", 0, 4);
   line.SetNpx(4);
   for (const char *option : {"", "d", "I"}) TGraph(&line, option).Print();
   TGraphMultiErrors several(4, x, y, e, e, f, f);
   several.AddYError(4, e, x);
   several.Print();
   printf("%d %g\n", several.GetNYErrors(), several.GetErrorYhigh(2, 1));

   double places_from_zero[] = {0, 1, 2};
   auto many = new TMultiGraph("many", "");
   many->Add(new TGraph(4, x, y));
   many->Add(new TGraphErrors(4, y, x, e, e));
   printf("%d %g %g\n", many->GetListOfGraphs()->GetSize(), many->GetXaxis()->GetXmin(), many->GetXaxis()->GetXmax());

   many = new TMultiGraph();
   many->Add(new TGraph(3, places_from_zero, y));
   frame(many->GetHistogram());

   TCutG cut("cut", 4, x, y);
   TH2F map("map", "", 8, 0, 4, 8, -2, 6);
   for (int i = 0; i < 200; i++) map.Fill(fmod(i * 0.37, 4), fmod(i * 0.61, 8) - 2);
   printf("%g %g", cut.Area(), cut.IntegralHist(&map));
   printf(" %g %g\n", map.ProjectionX("in", 0, -1, "[cut]")->Integral(), map.ProjectionX("out", 0, -1, "[-cut]")->Integral());

   TGraph2D surface;
   for (int i = 0; i < 30; i++) surface.AddPoint(fmod(i * i * 0.37, 4), fmod(i * 0.613, 3), sin(i));
   printf("%g %g %g %g\n", surface.Interpolate(2, 1.5), surface.Interpolate(1, 1), surface.Interpolate(9, 9), surface.GetZmax());
   printf("%g\n", surface.GetHistogram()->GetBinContent(20, 17));

   TGraph rough;
   for (int i = 0; i < 12; i++) rough.AddPoint(i - i % 5 / 4, i * i % 7 + i);
   TGraphSmooth a, b, c, d;
   double places[] = {-1, 2.5, 3, 30};
   a.Approx(new TGraph(rough), "linear", 4, places, 7, 9)->Print();
   b.Approx(new TGraph(rough), "constant", 5, nullptr, 0, 0, 2, 0.5, "max")->Print();
   c.SmoothKern(new TGraph(rough), "normal", 3, 3, places)->Print();
   TGraph *local = d.SmoothLowess(new TGraph(rough), "", 0.6);
   for (int i = 0; i < local->GetN(); i++) printf("%g %g\n", local->GetPointX(i), local->GetPointY(i));
}
