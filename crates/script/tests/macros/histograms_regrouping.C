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

void labels(TH1 *h) {
   for (int i = 1; i <= h->GetNbinsX(); i++) printf("[%s]", h->GetXaxis()->GetBinLabel(i));
   for (int i = 1; i <= h->GetNbinsY(); i++) printf("(%s)", h->GetYaxis()->GetBinLabel(i));
   printf(" %d\n", h->GetXaxis()->CanExtend());
}

void histograms_regrouping() {
   for (int kind = 0; kind < 3; kind++) {
      TH2D h(Form("h%d", kind), "map;u;v", 4, 0, 4, 3, 0, 3);
      for (int i = 0; i < 80; i++) h.Fill(fmod(i * 0.37, kind ? 4.4 : 4), fmod(i * i * 0.61, kind ? 3.3 : 3), kind == 2 ? 0.5 + i % 3 : 1);
      show("x", h.ProjectionX());
      show("y", h.ProjectionY("y", 2, 3));
      show("errors", h.ProjectionX("e", 1, 3, "e"));
      show("profile", h.ProfileX());
      show("spread", h.ProfileY("s", 2, 4, "s"));
      show("rebinned", h.Rebin2D(2, 2, "r"));
      show("rebinned y", h.RebinY(3, "ry"));
      h.GetXaxis()->SetRange(2, 3);
      show("in range", h.ProjectionX("in"));
      show("original", h.ProjectionX("o", 0, -1, "o"));
      show("across range", h.ProjectionY("across"));
      show("profile in range", h.ProfileX("pin"));
      show("profile across", h.ProfileY("pacross"));
      h.GetXaxis()->SetRange();
      h.Smooth();
      show("smooth", &h);

      TH3F c(Form("c%d", kind), "cube", 2, 0, 2, 3, 0, 3, 2, 0, 2);
      for (int i = 0; i < 80; i++) c.Fill(fmod(i * 0.37, 2), fmod(i * i * 0.61, 3), fmod(i * 0.83, kind ? 2.3 : 2), kind == 2 ? 0.5 + i % 3 : 1);
      show("3D x", c.Project3D("x"));
      show("3D zy", c.Project3D("zy"));
      show("3D no flows", c.Project3D("y nuf nof"));
      show("3D z", c.ProjectionZ("z", 1, 1, 2, 3));
      show("3D whole y", c.ProjectionY());
      show("3D profile", c.Project3DProfile("yx"));
      c.GetYaxis()->SetRange(2, 3);
      show("3D range", c.Project3D("yx"));

      TProfile p(Form("p%d", kind), "means", 4, 0, 4, kind == 1 ? 1 : 0, kind == 1 ? 4 : 0);
      for (int i = 0; i < 30; i++) p.Fill(fmod(i * 0.37, 4.4), fmod(i * i * 0.61, 5), kind == 2 ? 0.5 + i % 3 : 1);
      show("filled", &p);
      printf("%g %g %g %g\n", p.GetBinEntries(2), p.GetBinEffectiveEntries(2), p.GetMean(2), p.GetStdDev(2));
      show("means", p.ProjectionX());
      show("entries", p.ProjectionX("b", "B"));
      show("rebinned", p.Rebin(2, "pr"));
      TProfile *q = (TProfile *)p.Clone("q");
      q->Scale(3); show("scaled", q);
      q->Add(&p, 2); show("pooled", q);
      q->Add(&p, -1); show("less", q);
      q->SetErrorOption("s"); q->SetBinEntries(1, 2); q->SetBinContent(1, 9); q->SetBinError(1, 7); show("set", q);
      for (const char *name : {"y", "e", "s", "r", "ry", "in", "o", "across", "pin", "pacross", "z", "b", "pr", "q"}) delete gDirectory->Get(name);
   }
   TProfile2D heights("heights", "", 2, 0, 2, 2, 0, 2);
   for (int i = 0; i < 30; i++) heights.Fill(fmod(i * 0.37, 2), fmod(i * 0.61, 2), i);
   show("2D profile", &heights);
   show("as a map", heights.ProjectionXY());
   show("along x", heights.ProfileX());

   TH1F named("named", "", 2, 0, 2);
   for (const char *label : {"mu", "e", "mu", "tau", "mu", "e", "b", "c"}) printf("%d ", named.Fill(label, 1));
   show("named", &named); labels(&named);
   named.LabelsDeflate(); show("deflated", &named);
   named.LabelsOption("a"); show("by name", &named); labels(&named);
   named.LabelsOption(">"); labels(&named);
   printf("%d %d\n", named.GetXaxis()->FindBin("tau"), named.GetXaxis()->FindFixBin("top"));
   TH1F cuts("cuts", "", 3, 0, 3);
   cuts.GetXaxis()->SetBinLabel(1, "all"); cuts.GetXaxis()->SetBinLabel(2, "good");
   cuts.Fill("good", 2); cuts.Fill(0.5);
   show("some named", &cuts); labels(&cuts);
   cuts.GetXaxis()->SetBinLabel(3, "best");
   cuts.Fill("best", 1); cuts.Fill(2.5); cuts.Fill(7);
   show("all named", &cuts); labels(&cuts);
   TH2F table("table", "", 1, 0, 1, 2, 0, 2);
   table.Fill("b", 0.5, 1); table.Fill("a", 1.5, 2); table.Fill("c", 0.7, 1);
   table.LabelsDeflate("X"); table.LabelsOption("a", "X");
   show("table", &table); labels(&table);
}
