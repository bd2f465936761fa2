class Summer : public TSelector {
public:
   TTreeReader reader;
   TTreeReaderValue<int> n = {reader, "n"};
   TTreeReaderArray<float> e = {reader, "e"};
   double sum = 0;
   int Version() const override { return 2; }
   void Begin(TTree *) override { printf("begin %s\n", GetOption()); }
   void Init(TTree *tree) override { reader.SetTree(tree); }
   bool Process(Long64_t entry) override {
      reader.SetLocalEntry(entry);
      for (float each : e) sum += each * *n;
      fStatus++;
      return true;
   }
   void Terminate() override { printf("sum %g\n", sum); }
};

void trees_readers() {
   for (int part = 0; part < 2; part++) {
      TFile file(Form("reader%d.root", part), "RECREATE");
      TTree tree("t", "");
      int n;
      float e[4];
      std::vector<double> v;
      std::string name;
      tree.Branch("n", &n);
      tree.Branch("e", e, "e[n]/F");
      tree.Branch("v", &v);
      tree.Branch("name", &name);
      for (int i = 0; i < 4; i++) {
         n = i, name += 'a' + part;
         for (int k = 0; k < n; k++) e[k] = 10 * part + k;
         v.push_back(i + part);
         tree.Fill();
      }
      tree.Write();
   }
   TChain chain("t");
   chain.Add("reader0.root");
   chain.AddFile("reader1.root");
   {
      TTreeReader reader(&chain);
      TTreeReaderValue<int> n(reader, "n");
      TTreeReaderArray<float> e(reader, "e");
      TTreeReaderValue<std::vector<double>> v(reader, "v");
      TTreeReaderValue<std::string> name(reader, "name");
      while (reader.Next())
         printf("%lld %d %zu %g %g %s\n", reader.GetCurrentEntry(), *n, e.GetSize(), *n ? e[*n - 1] : -1, v->back(), name->c_str());
      printf("%d %lld\n", reader.GetEntryStatus() == TTreeReader::kEntryBeyondEnd, reader.GetEntries());
   }
   TFile file("reader1.root");
   TTreeReader reader("t", &file);
   TTreeReaderArray<double> v(reader, "v");
   reader.SetEntriesRange(1, 3);
   while (reader.Next()) printf("%g\n", v.At(v.GetSize() - 1));

   TTreeFormula formula("formula", "2*e+n", file.Get<TTree>("t"));
   formula.GetTree()->LoadTree(3);
   int count = formula.GetNdata();
   printf("%d %g\n", count, formula.EvalInstance(2));

   Summer summer;
   printf("%lld\n", chain.Process(&summer, "an option", 6, 1));
}
