struct Position { double x, y; };
struct Particle {
   int charge;
   Position at;
   float hits[2];
   std::vector<float> marks;
   std::string name;
};

void write_branches() {
   TFile file("branches.root", "RECREATE");
   TTree tree("t", "of all kinds");
   int n;
   float e[8];
   double m[2][3];
   char word[16];
   struct { double x; int k; unsigned u; } list;
   Long64_t big;
   bool flag;
   std::vector<float> v;
   auto names = new std::vector<std::string>;
   std::string text;
   Particle particle;
   TLorentzVector momentum;
   ROOT::Math::PtEtaPhiMVector jet;
   tree.Branch("n", &n);
   tree.Branch("e", e, "e[n]/F");
   tree.Branch("m", m, "m[2][3]/D");
   tree.Branch("word", word, "word/C");
   tree.Branch("list", &list, "x/D:k/I:u/i");
   tree.Branch("big", &big);
   tree.Branch("flag", &flag, "flag/O");
   tree.Branch("v", &v);
   tree.Branch("names", &names);
   tree.Branch("text", &text);
   tree.Branch("particle", &particle);
   tree.Branch("momentum", &momentum);
   tree.Branch("jet", &jet);
   for (int i = 0; i < 6; i++) {
      n = i;
      v.clear();
      for (int k = 0; k < n; k++) e[k] = i + k / 3., v.push_back(k * k);
      for (int k = 0; k < 6; k++) m[k / 3][k % 3] = i * k;
      snprintf(word, 16, "w%d", i * i * i);
      list.x = i / 7., list.k = -i, list.u = 4000000000u + i;
      big = (1LL << 60) + i;
      flag = i % 2;
      names->push_back(word);
      text += "ab";
      particle.charge = i - 2, particle.at.x = i, particle.at.y = -i, particle.hits[0] = i, particle.hits[1] = 0.5;
      particle.marks = v, particle.name = word;
      momentum.SetXYZT(i, 1, 2, 10);
      jet.SetCoordinates(10 + i, 1, 2, 3);
      tree.Fill();
   }
   tree.GetEntry(2);
   printf("%d %s %g\n", n, word, momentum.X());
   tree.Write();
}

void trees_branches() {
   write_branches();
   TFile file("branches.root");
   TTree *tree = file.Get<TTree>("t");
   for (TObject *each : *tree->GetListOfLeaves()) {
      TLeaf *leaf = (TLeaf *)each;
      if (!strcmp(leaf->GetName(), "jet")) break;
      printf("%s %s %s %s %d\n", leaf->ClassName(), leaf->GetTitle(), leaf->GetTypeName(), leaf->GetBranch()->GetName(), leaf->GetLenStatic());
   }
   printf("%d %d\n", tree->GetListOfBranches()->GetEntries(), tree->GetLeaf("e")->GetLeafCount()->GetMaximum());
   int n;
   float e[8];
   double m[2][3], wrong;
   char word[16];
   struct { double x; int k; unsigned u; } list;
   Long64_t big;
   std::vector<float> *v = nullptr;
   std::vector<std::string> *names = nullptr;
   std::string *text = nullptr;
   Particle *particle = nullptr;
   TLorentzVector *momentum = nullptr;
   TBranch *branch = nullptr;
   printf("%d %d\n", tree->SetBranchAddress("n", &wrong), tree->SetBranchAddress("none", &wrong));
   tree->SetBranchAddress("n", &n, &branch);
   tree->SetBranchAddress("e", e);
   tree->SetBranchAddress("m", m);
   tree->SetBranchAddress("word", word);
   tree->GetBranch("list")->SetAddress(&list);
   tree->SetBranchAddress("big", &big);
   tree->SetBranchAddress("v", &v);
   tree->SetBranchAddress("names", &names);
   tree->SetBranchAddress("text", &text);
   tree->SetBranchAddress("particle", &particle);
   tree->SetBranchAddress("momentum", &momentum);
   ROOT::Math::PtEtaPhiMVector *jet = nullptr;
   tree->SetBranchAddress("jet", &jet);
   for (int i : {5, 1, 3}) {
      tree->GetEntry(i);
      printf("%d %g %g %s %g %d %u %lld", n, e[n - 1], m[1][2], word, list.x, list.k, list.u, big - (1LL << 60));
      printf(" %zu %g %s %s", v->size(), v->back(), names->back().c_str(), text->c_str());
      printf(" %d %g %g %zu %s", particle->charge, particle->at.y, particle->hits[0], particle->marks.size(), particle->name.c_str());
      printf(" %g %g %g %g\n", momentum->M(), jet->Pt(), tree->GetLeaf("flag")->GetValue(), tree->GetLeaf("e")->GetValue(n - 1));
   }
   branch->GetEntry(4);
   printf("%d %s %d %lld\n", n, word, tree->GetEntry(6), tree->GetEntries("at.x>2 && momentum.M()>9"));
   tree->SetBranchStatus("*", 0);
   tree->SetBranchStatus("e", 1);
   tree->SetBranchStatus("l*", 1);
   tree->GetEntry(2);
   printf("%d %s %d %d %d\n", n, word, list.k, tree->GetBranchStatus("n"), tree->GetBranchStatus("m"));
   tree->SetBranchStatus("m", 1);
   tree->SetBranchStatus("word", 1);
   tree->Show(5);
   tree->ResetBranchAddresses();
}
