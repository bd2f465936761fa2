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

TH1D *made(const char *name, int count, double weight) {
   auto h = new TH1D(name, "t", 5, 0, 5);
   for (int i = 0; i < count; i++) h->Fill(fmod(i * i * 0.37 + count, 5.5) - 0.2, weight);
   return h;
}
TH1 *copy(TH1 *h) { static int count = 0; return (TH1 *)h->Clone(Form("copy%d", count++)); }

void histograms_arithmetic() {
   TH1D *a = made("a", 40, 1), *b = made("b", 90, 1), *w = made("w", 70, 0.3);
   for (TH1D *other : {b, w}) {
      TH1 *h;
      (h = copy(a))->Add(other); show("add", h);
      (h = copy(a))->Add(other, 0.5); show("add half", h);
      (h = copy(a))->Add(other, -0.2); show("subtract", h);
      (h = copy(a))->Add(a, other, 2, 3); show("add two", h);
      (h = copy(a))->Add(a, other, 2, -0.1); show("subtract two", h);
      (h = copy(a))->Multiply(other); show("multiply", h);
      (h = copy(a))->Multiply(a, other, 2, 3); show("multiply two", h);
      (h = copy(a))->Divide(other); show("divide", h);
      (h = copy(a))->Divide(a, other, 2, 3); show("divide two", h);
      (h = copy(other))->Scale(2); show("scale", h);
      (h = copy(other))->Scale(2, "nosw2"); show("scale without errors", h);
      (h = copy(other))->Scale(2, "width"); show("scale by width", h);
      (h = copy(other))->Rebin(2); show("rebin", h);
      (h = copy(other))->Smooth(2); show("smooth", h);
      double edges[] = {1, 2, 5};
      show("new edges", other->Rebin(2, Form("%s_edges", other->GetName()), edges));
      show("cumulative", other->GetCumulative());
      show("backward", other->GetCumulative(false, "_back"));
      show("asymmetry", a->GetAsymmetry(other));
      printf("%g %g %g\n", a->KolmogorovTest(other), a->KolmogorovTest(other, "UO"), a->KolmogorovTest(other, "N"));
   }
   TH1 *h = copy(a), *all = copy(a);
   all->Add(b);
   h->Divide(a, all, 1, 1, "B"); show("binomial", h);
   (h = copy(a))->Add(h); show("itself", h);
   (h = copy(a))->Normalize(); show("normalised", h);
   TList list;
   list.Add(b); list.Add(w);
   (h = copy(a))->Merge(&list); show("merged", h);
   TH1D sum = *a + *b, twice = 2.0 * *a;
   show("operator", &sum);
   show("times", &twice);
   TH1D same(*w);
   show("copy", &same);
   double chi2; int ndf, good = 0;
   double p = a->Chi2TestX(w, chi2, ndf, good, "UW");
   printf("%g %g %d %d\n", p, chi2, ndf, good);
   printf("%g %g %g %g\n", a->Chi2Test(b), a->Chi2Test(b, "UU CHI2/NDF"), a->Chi2Test(b, "UU OF UF CHI2"), a->Chi2Test(w, ""));
   a->Chi2Test(b, "UU P");
   TF1 line("line", "1+x", 0, 3);
   (h = copy(w))->Add(&line, 2); show("add function", h);
   (h = copy(w))->Multiply(&line, 2); show("multiply function", h);
   (h = copy(w))->Divide(&line, 2); show("divide function", h);
   (h = copy(a))->Eval(&line); show("evaluate", h);
}
