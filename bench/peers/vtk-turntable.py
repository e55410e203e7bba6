"""The fastest peer found: VTK draws a turntable of a glTF file on llvmpipe and saves the frames as JPEG.

Usage, with DISPLAY set: python3 vtk-turntable.py MODEL FOLDER FRAMES SIZE
"""
import sys

# Only the modules in use, since importing all of `vtk` would slow the peer down unfairly.
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401
from vtkmodules.vtkIOImage import vtkJPEGWriter
from vtkmodules.vtkIOImport import vtkGLTFImporter
from vtkmodules.vtkRenderingCore import vtkLightKit, vtkRenderer, vtkRenderWindow, vtkWindowToImageFilter

model, folder, frames, size = sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4])

renderer = vtkRenderer()
renderer.SetBackground(0.8, 0.8, 0.82)
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetMultiSamples(4)
window.SetSize(size, size)
window.AddRenderer(renderer)

importer = vtkGLTFImporter()
importer.SetFileName(model)
importer.SetRenderWindow(window)
importer.Update()
vtkLightKit().AddLightsToRenderer(renderer)

camera = renderer.GetActiveCamera()
camera.Azimuth(32)
camera.Elevation(19)
renderer.ResetCamera()
camera.Zoom(1.4)

grabber = vtkWindowToImageFilter()
grabber.SetInput(window)
grabber.ReadFrontBufferOff()
grabber.ShouldRerenderOff()
writer = vtkJPEGWriter()
writer.SetQuality(88)
writer.SetInputConnection(grabber.GetOutputPort())
for frame in range(frames):
    renderer.ResetCameraClippingRange()
    window.Render()
    grabber.Modified()
    writer.SetFileName(f"{folder}/frame.{frame + 1}.jpg")
    writer.Write()
    camera.Azimuth(-360 / frames)
