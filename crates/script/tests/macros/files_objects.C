struct Calibration {
   int run = 0;
   double gains[2][2] = {};
   std::vector<std::string> remarks;
   TVector3 shift;
};

void files_objects() {
   TFile *file = TFile::Open("objects.root", "RECREATE");
   double x[] = {1, 2, 3}, y[] = {2, 4.5, 6}, e[] = {0.1, 0.2, 0.3};
   TGraphErrors graph(3, x, y, nullptr, e);
   graph.Fit("pol1", "Q0");
   graph.Write("graph");
   TF1("wave", "[0]*sin(x)", 0, 3).Write();
   TProfile profile("profile", "", 2, 0, 2);
   profile.Fill(0.5, 3);
   profile.Fill(0.5, 5, 2);
   profile.Write();
   TH1I counts("counts", ";x", 3, 0, 3);
   counts.Fill("b", 2);
   counts.Write();
   TList list;
   list.Add(new TNamed("one", "1"));
   list.Add(new TH1D("two", "2", 2, 0, 1));
   list.Write("list", TObject::kSingleKey);
   list.Write();
   TVectorD vector(3, y);
   vector.Write("vector");
   TMatrixD matrix(1, 3, x);
   file->WriteObject(&matrix, "matrix");
   TLorentzVector(1, 2, 3, 9).Write("momentum");
   TCut("x>1").Write("cut");
   TParameter<int>("run", 7).Write();
   Calibration calibration;
   calibration.run = 12, calibration.gains[1][0] = 1.5, calibration.remarks = {"warm", "dry"};
   calibration.shift.SetZ(3);
   file->WriteObject(&calibration, "calibration");
   std::vector<float> limits = {0.5, 2};
   std::string author = "nobody";
   file->WriteObject(&limits, "limits");
   file->WriteObject(&author, "author");
   file->Close();

   TFileMerger merger(false);
   merger.OutputFile("merged.root");
   for (const char *name : {"one.root", "two.root"}) {
      TFile part(name, "RECREATE");
      profile.Write();
      part.Close();
      merger.AddFile(name, false);
   }
   merger.Merge();
   printf("%g\n", TFile::Open("merged.root")->Get<TProfile>("profile")->GetEntries());

   file = TFile::Open("objects.root");
   for (TObject *key : *file->GetListOfKeys()) printf("%s %s\n", key->GetName(), ((TKey *)key)->GetClassName());
   auto read = file->Get<TGraphErrors>("graph");
   printf("%g %g %g\n", read->GetPointY(1), read->GetErrorY(2), read->GetFunction("pol1")->GetParameter(1));
   auto wave = file->Get<TF1>("wave");
   wave->SetParameter(0, 2);
   printf("%g\n", wave->Eval(1));
   auto mean = file->Get<TProfile>("profile");
   printf("%g %g %g\n", mean->GetBinContent(1), mean->GetBinError(1), mean->GetBinEntries(1));
   printf("%s %g\n", file->Get<TH1I>("counts")->GetXaxis()->GetBinLabel(1), file->Get<TH1I>("counts")->GetBinContent(1));
   printf("%s\n", file->Get<TList>("list")->FindObject("two")->ClassName());
   printf("%g %g\n", (*file->Get<TVectorD>("vector"))[1], (*file->Get<TMatrixD>("matrix"))(0, 2));
   printf("%g %s\n", file->Get<TLorentzVector>("momentum")->M(), file->Get<TCut>("cut")->GetTitle());
   printf("%d\n", file->Get<TParameter<int>>("run")->GetVal());
   auto own = file->Get<Calibration>("calibration");
   printf("%d %g %s %g\n", own->run, own->gains[1][0], own->remarks[1].c_str(), own->shift.Z());
   printf("%g %s\n", file->Get<std::vector<float>>("limits")->at(1), file->Get<std::string>("author")->c_str());
}
