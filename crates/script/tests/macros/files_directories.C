void list_keys(TDirectory *directory) {
   TIter next(directory->GetListOfKeys());
   while (TKey *key = (TKey *)next()) {
      printf("%s %s;%d \"%s\" %d\n", key->GetClassName(), key->GetName(), key->GetCycle(), key->GetTitle(), key->IsFolder());
      if (!strcmp(key->GetClassName(), "TDirectoryFile")) list_keys(directory->GetDirectory(key->GetName()));
   }
}

void files_directories() {
   {
      TFile file("directories.root", "RECREATE", "a title");
      printf("%d %d %s %s\n", file.IsOpen(), file.IsWritable(), file.GetOption(), gDirectory->GetPath());
      TH1F *h = new TH1F("h", "first", 4, 0, 4);
      h->Fill(1.5);
      h->Write();
      h->Fill(2.5, 3);
      h->Write();
      h->Write("other");
      h->Write("other", TObject::kOverwrite);
      file.mkdir("a/b");
      file.cd("a/b");
      TH2D *inner = new TH2D("inner", "deep", 2, 0, 2, 2, 0, 2);
      inner->Fill(0.5, 1.5, 2);
      printf("%s %s %s\n", gDirectory->GetPath(), inner->GetDirectory()->GetName(), gFile->GetName());
      gDirectory->cd("..");
      gDirectory->pwd();
      TNamed("note", "a remark").Write();
      {
         TDirectory::TContext context(&file);
         TParameter<double>("lumi", 12.5).Write();
      }
      puts(gDirectory->GetName());
      TH1F *free = new TH1F("free", "", 1, 0, 1);
      free->SetDirectory(nullptr);
      file.Write();
      file.Close();
      printf("%d %d %s\n", file.IsOpen(), gFile == nullptr, free->GetName());
   }
   TFile *file = TFile::Open("directories.root");
   file->ls();
   list_keys(file->GetDirectory("a"));
   printf("%d %d %d\n", file->GetNkeys(), file->Get("nothing") == nullptr, file->Get<TH2>("h") == nullptr);
   printf("%g %s\n", file->Get<TH1>("h")->Integral(), file->Get("h")->ClassName());
   printf("%d\n", file->Get("h") == gDirectory->FindObject("h"));
   printf("%g\n", ((TH1 *)file->GetKey("h", 1)->ReadObj())->Integral());
   TH2D *inner = nullptr;
   file->GetObject("a/b/inner", inner);
   printf("%g %s\n", inner->GetBinContent(1, 2), inner->GetDirectory()->GetPath());
   printf("%s %g\n", file->Get("a/note")->GetTitle(), file->Get<TParameter<double>>("lumi")->GetVal());
   delete file;

   file = new TFile("directories.root", "UPDATE");
   file->Delete("h;1");
   file->Delete("other;*");
   file->cd("a");
   TObjString("text").Write("string");
   file->Close();
   TFile again("directories.root");
   again.ls();
   list_keys(again.GetDirectory("a"));
   printf("%g %s\n", again.Get<TH2>("a/b/inner")->Integral(), again.Get("a/string")->GetName());

   TFile missing("missing.root");
   printf("%d %d\n", missing.IsZombie(), TFile::Open("directories.root", "NEW") == nullptr);
}
