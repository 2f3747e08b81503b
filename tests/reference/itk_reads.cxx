// Says what ITK itself reads in a file.
//   itk_reads TRANSFORM X Y [Z]   prints where the transform takes the point
//   itk_reads IMAGE               prints the origin, and then the step along each axis
#include <iostream>
#include <string>

#include <itkHDF5TransformIOFactory.h>
#include <itkMatlabTransformIOFactory.h>
#include <itkMetaImageIO.h>
#include <itkNiftiImageIO.h>
#include <itkNrrdImageIO.h>
#include <itkTransform.h>
#include <itkTransformFileReader.h>
#include <itkTxtTransformIOFactory.h>

template <unsigned N>
void PrintMapped(const char *file, char **coordinates) {
  itk::HDF5TransformIOFactory::RegisterOneFactory();
  itk::MatlabTransformIOFactory::RegisterOneFactory();
  itk::TxtTransformIOFactory::RegisterOneFactory();
  auto reader = itk::TransformFileReader::New();
  reader->SetFileName(file);
  reader->Update();
  auto &transform = dynamic_cast<itk::Transform<double, N, N> &>(*reader->GetTransformList()->front());
  itk::Point<double, N> point;
  for (unsigned axis = 0; axis < N; axis++) {
    point[axis] = std::stod(coordinates[axis]);
  }
  for (double coordinate : transform.TransformPoint(point)) {
    std::cout << coordinate << ' ';
  }
}

void PrintGeometry(const char *file) {
  itk::ImageIOBase::Pointer readers[] = {itk::NrrdImageIO::New().GetPointer(), itk::MetaImageIO::New().GetPointer(),
                                         itk::NiftiImageIO::New().GetPointer()};
  for (auto &reader : readers) {
    if (reader->CanReadFile(file)) {
      reader->SetFileName(file);
      reader->ReadImageInformation();
      for (unsigned axis = 0; axis < reader->GetNumberOfDimensions(); axis++) {
        std::cout << reader->GetOrigin(axis) << ' ';
      }
      for (unsigned axis = 0; axis < reader->GetNumberOfDimensions(); axis++) {
        for (double cosine : reader->GetDirection(axis)) {
          std::cout << cosine * reader->GetSpacing(axis) << ' ';
        }
      }
    }
  }
}

int main(int count, char **words) try {
  std::cout.precision(17);
  if (count == 2) {
    PrintGeometry(words[1]);
  } else {
    (count == 4 ? PrintMapped<2> : PrintMapped<3>)(words[1], words + 2);
  }
} catch (const std::exception &refusal) {
  std::cerr << refusal.what() << '\n';
  return 2;
}
