void write_part(const char *name, int first, int count) {
   TFile file(name, "RECREATE");
   TTree tree("t", "a part");
   int event, n;
   double x;
   float e[4];
   tree.Branch("event", &event, "event/I");
   tree.Branch("x", &x, "x/D");
   tree.Branch("n", &n, "n/I");
   tree.Branch("e", e, "e[n]/F");
   for (event = first; event < first + count; event++) {
      x = event * 0.5, n = event % 4;
      for (int k = 0; k < n; k++) e[k] = event + k;
      tree.Fill();
   }
   tree.Write();
}

void trees_copies() {
   write_part("part1.root", 0, 5);
   write_part("part2.root", 5, 7);
   TChain chain("t");
   printf("%d\n", chain.Add("part*.root"));
   printf("%lld %d\n", chain.GetEntries(), chain.GetNtrees());
   int event;
   double x;
   TBranch *branch;
   chain.SetBranchAddress("event", &event, &branch);
   chain.SetBranchAddress("x", &x);
   Long64_t local = chain.LoadTree(8);
   branch->GetEntry(local);
   printf("%lld %d %d %s %lld\n", local, event, chain.GetTreeNumber(), gSystem->BaseName(chain.GetFile()->GetName()), chain.GetTree()->GetEntries());

   TFile out("skim.root", "RECREATE");
   TTree *skim = chain.CloneTree(0);
   float twice;
   skim->Branch("twice", &twice);
   for (int i = 11; i >= 0; i -= 3) {
      chain.GetEntry(i);
      twice = 2 * x, x += 100;
      skim->Fill();
   }
   skim->Scan("event:x:twice:e");
   skim->BuildIndex("event");
   skim->Write("skim");
   TTree *odd = chain.CopyTree("event%2");
   printf("%lld %g\n", odd->GetEntries(), odd->GetMaximum("e"));
   odd->Write("odd");
   chain.SetBranchStatus("e", 0);
   chain.CloneTree(3)->Write("few");
   out.Close();

   TFile file("part2.root", "UPDATE");
   TTree *tree = file.Get<TTree>("t");
   double square;
   TBranch *added = tree->Branch("square", &square, "square/D");
   tree->SetBranchAddress("x", &x);
   for (int i = 0; i < tree->GetEntries(); i++) {
      tree->GetEntry(i);
      square = x * x;
      added->Fill();
   }
   tree->Write("", TObject::kOverwrite);
   file.Close();

   TFile updated("part2.root");
   tree = updated.Get<TTree>("t");
   tree->AddFriend("s = skim", "skim.root");
   tree->Scan("event:square:s.twice", "event==5 || event==11");
   tree->SetBranchAddress("twice", &twice);
   tree->GetEntry(3);
   printf("%g %d\n", twice, updated.GetNkeys());

   TFile skims("skim.root");
   printf("%d %lld\n", skims.Get<TTree>("few")->GetNbranches(), skims.Get<TTree>("skim")->GetEntryNumberWithIndex(5));

   gROOT->cd();
   TTree ring("ring", "");
   ring.Branch("event", &event);
   ring.SetCircular(100);
   for (event = 0; event < 250; event++) ring.Fill();
   printf("%lld %g\n", ring.GetEntries(), ring.GetMinimum("event"));

   std::istringstream lines("# a remark\nid/I:name/C:w/D\n1 one 0.5\n\n2 two 1e3\n3 one -2\n");
   TTree table("table", "");
   printf("%lld\n", table.ReadStream(lines));
   table.Scan("id:name:w");
   table.Draw("name>>names", "", "goff");
   printf("%g\n", table.GetHistogram()->GetBinContent(1));
}
