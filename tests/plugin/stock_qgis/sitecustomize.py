"""With this folder on PYTHONPATH, the system has none of the libraries that QGIS's installers may lack."""

import sys
from importlib.machinery import PathFinder

HIDDEN = {"rasterio", "defusedxml", "docx", "openpyxl", "et_xmlfile", "xlrd", "typing_extensions"}


class Hiding(PathFinder):
    @classmethod
    def find_spec(cls, name, path=None, target=None):
        if name in HIDDEN:
            path = [folder for folder in sys.path if not folder.endswith(("site-packages", "dist-packages"))]
        return super().find_spec(name, path, target)


sys.meta_path[sys.meta_path.index(PathFinder)] = Hiding
