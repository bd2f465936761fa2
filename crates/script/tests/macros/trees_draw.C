void describe(const char *name) {
   TH1 *h = (TH1 *)gDirectory->Get(name);
   TAxis *x = h->GetXaxis();
   printf("%s \"%s\" %d %g %g %g %g %g\n", h->ClassName(), h->GetTitle(), x->GetNbins(), x->GetXmin(), x->GetXmax(),
          h->GetEntries(), h->GetMean(), h->GetBinError(3));
}

void trees_draw() {
   TNtuple t("t", "", "x:y:z:k");
   TRandom3 random(5);
   for (int i = 0; i < 2000; i++) {
      float x = random.Uniform(-3, 3), y = random.Uniform(0, 2);
      t.Fill(x, y, x * y, i % 7);
   }
   printf("%lld\n", t.Draw("x", "y>1", "goff"));
   describe("htemp");
   t.Draw("x>>a(10,-3,3)", "2*y", "goff");
   describe("a");
   t.Draw("y>>+a", "k==1", "goff");
   describe("a");
   t.Draw("y>>a", "", "goff", 100, 50);
   describe("a");
   t.Draw("z:x>>p(6,-3,3)", "", "prof goff");
   describe("p");
   TH2D map("map", "mine", 4, -3, 3, 4, 0, 2);
   t.Project("map", "y:x", "z>0");
   describe("map");
   t.Draw("z:y:x>>cube", "", "goff");
   printf("%s %g\n", t.GetHistogram()->ClassName(), t.GetHistogram()->GetEntries());

   Long64_t rows = t.Draw("x:y:z:k:x+y", "2*(k==3)", "goff");
   printf("%lld %g %g %g %g\n", t.GetSelectedRows(), t.GetV1()[0], t.GetV2()[rows - 1], t.GetVal(4)[1], t.GetW()[0]);
   t.SetAlias("r", "sqrt(x*x+y*y)");
   printf("%s %lld %g %g\n", t.GetAlias("r"), t.GetEntries("r<1"), t.GetMinimum("z"), t.GetMaximum("x"));

   TCut right = "x>0", high("y>1"), both = right && high;
   TCut either = !right || "k==0";
   both += "z<2";
   printf("%s %s %lld\n", both.GetTitle(), (either * "y").GetTitle(), t.Draw("x", both + either, "goff"));
   TCutG corner("corner", 4);
   corner.SetVarX("x");
   corner.SetVarY("y");
   double xs[] = {0, 2, 0, 0}, ys[] = {0, 0, 2, 0};
   for (int i = 0; i < 4; i++) corner.SetPoint(i, xs[i], ys[i]);
   printf("%lld\n", t.Draw("z", "corner", "goff"));

   t.Draw(">>events", "x>2.9");
   TEventList *events = (TEventList *)gDirectory->Get("events");
   events->Print("all");
   t.SetEventList(events);
   printf("%lld %lld\n", t.Draw("x", "", "goff"), t.GetEntryNumber(2));
   t.Scan("x:k", "k<3");
   t.SetEventList(nullptr);
   t.Draw(">>entries", "k==6 && x<-2.5", "entrylist");
   TEntryList *entries = (TEntryList *)gDirectory->Get("entries");
   printf("%lld %lld %d\n", entries->GetN(), entries->GetEntry(1), entries->Contains(entries->GetEntry(3)));

   t.SetWeight(0.5);
   t.Draw("x>>w(3,-3,3)", "", "goff");
   describe("w");
   t.GetEntry(7);
   printf("%d %g\n", t.GetNvar(), t.GetArgs()[2]);
   t.Scan("", "", "", 2);
   t.Scan("x*1e12:-y/1e9:k", "", "colsize=12 precision=3", 2, 5);
   t.Scan("x*1e12:-y/1e9:k:z", "", "col=::3d:6.2f", 2, 5);
}
